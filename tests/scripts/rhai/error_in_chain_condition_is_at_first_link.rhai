let a = #{ list: [1] };
try { if a.list[0] { } } catch (e) { print(e.position); }
try { for x in a.list.len() { } } catch (e) { print(e.position); }
try { do { } until a?.list; } catch (e) { print(e.position); }
try { a.list[a.list.len()]; } catch (e) { print(e.position); }
