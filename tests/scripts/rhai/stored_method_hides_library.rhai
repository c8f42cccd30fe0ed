let stack = #{ items: [1, 2], len: || { this.asked = true; this.items.len() } };
print(stack.len());
print(stack.asked);
