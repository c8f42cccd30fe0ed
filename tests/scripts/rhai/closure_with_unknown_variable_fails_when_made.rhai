try { let f = |x| || x + nowhere; print("made"); } catch (e) { print(e); }
