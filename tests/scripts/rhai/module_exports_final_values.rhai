import "counter" as c;
print([c::count, c::renamed, c::adder().call(1)]);
try { c::hidden(); } catch (e) { print(e); }
try { c::secret; } catch (e) { print(e); }
try { c::list.push(1); } catch (e) { print(e.message); }
