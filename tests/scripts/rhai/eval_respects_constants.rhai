const LIST = [1];
try { eval("LIST[0] = 2"); } catch (e) { print(e.message); }
try { eval("LIST.push(2)"); } catch (e) { print(e.message); }
eval("const N = 3;");
try { N = 4; } catch (e) { print(e.message); }
print([LIST, N]);
