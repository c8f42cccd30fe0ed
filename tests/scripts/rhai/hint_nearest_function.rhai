print("abc".to_uper());
