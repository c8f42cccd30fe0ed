let items = [1];
items[9]
