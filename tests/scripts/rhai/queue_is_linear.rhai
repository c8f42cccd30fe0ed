// Moving items is charged for in steps, so moving them all each time would pass the limit.
let queue = [];
for i in 0..40000 { queue.insert(0, i); }
let bytes = blob(40000, 1);
let total = 0;
while queue.len > 0 {
    total += queue.shift() - queue.remove(0) + bytes.shift();
    queue.drain(0, 2);
}
print(total);
