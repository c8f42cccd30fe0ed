fn greet() { words::HELLO }
{
    import "words" as words;
    print(greet());
}
try { greet(); } catch (e) { print(e.message); }
try { import "words" as words; throw 1; } catch { }
try { words::HELLO; } catch (e) { print(e); }
