// String building: a text is made, split into words, counted and written up as a report.
fn work(seed) {
    let names = ["ash", "birch", "cedar", "elm", "fir", "hazel", "larch", "oak"];
    let text = "";
    for i in 0..2000 {
        seed = (seed * 75 + 74) % 65537;
        text += names[seed % 8] + seed % 50 + " ";
    }
    let counts = #{};
    let order = [];
    for word in text.split(" ") {
        if word == "" { continue; }
        if word in counts {
            counts[word] += 1;
        } else {
            counts[word] = 1;
            order.push(word);
        }
    }
    let report = "";
    for word in order { report += `${word.to_upper()}: ${counts[word]}; `; }
    report.len()
}
let total = 0;
for round in 1..=200 { total += work(round); }
print(`words=${total}`);
