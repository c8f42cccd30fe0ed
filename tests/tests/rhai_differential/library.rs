//! Generates calls of library functions, with arguments at and beyond their edges.

use fastrand::Rng;

const CALLS: usize = 4;

/// A receiver and what is done to it, as `x`. A capital letter after `@` is a hole for a value.
const GROUPS: &[(&str, &str)] = &[
    (
        "@S",
        "x.len x.bytes x.is_empty x.contains(@P) x.starts_with(@P) x.ends_with(@P) x.index_of(@P) \
         x.index_of(@P,@I) x.get(@I) x.sub_string(@I) x.sub_string(@N) x.to_upper() x.to_lower() \
         x.to_chars() x.to_blob() x.split() x.split(@P) x.split(@P,@I) x.split(@I) x.split_rev(@P) \
         x.split_rev(@P,@I) x.trim() x.make_upper() x.make_lower() x.replace(@P,@P) x.remove(@P) \
         x.append(@V) x.pad(@I,@C) x.pad(@I,\"ab\") x.truncate(@I) x.crop(@I) x.crop(@N) \
         x.set(@I,@C) x.clear() x.pop() x.pop(@I) x[@I] x[@R] x[@U]=@S x[1]=@V (x+'.')-@P x+=@V x+@V \
         @V+x x<@P min(x,@S) parse_int(x) parse_int(x,@I) parse_float(x) all(x.chars(@N)) all(x)",
    ),
    (
        "@A",
        "x.len x.is_empty x.contains(@V) x.index_of(@I) x.index_of(@I,@I) x.get(@I) x.set(@I,@V) \
         x.push(@V) x.append(@A) x.insert(@I,@V) x.pop() x.shift() x.remove(@I) x.clear() \
         x.pad(@I,@V) x.truncate(@I) x.chop(@I) x.reverse() x.extract(@I) x.extract(@N) \
         x.split(@I) x.splice(@N,@A) x.drain(@N) x.retain(@N) x.sort() x.sort_desc() x.order() \
         x.order_desc() x.dedup() x.map(@L) x.filter(@L) x.some(@L) x.all(@L) x.find(@L) \
         x.find(@L,@I) x.find_map(@L) x.index_of(@L,@I) x.drain(@L) x.retain(@L) x.for_each(@L) \
         x.reduce(@L) x.reduce_rev(@L,@I) x.zip(@A,@L) x.sort(|a,b|a.to_debug()>b.to_debug()) x[@I] x[@I]=@V x+=@V x+@V \
         x==@V x.tag=@I x.len=@V x.take()",
    ),
    (
        "@M",
        "x.len() x.is_empty() x.contains(@S) x.get(@S) x.keys() x.values() x.set(@S,@V) \
         x.remove(@S) x.clear() x.mixin(@M) x.fill_with(@M) x.map(@L) x.filter(@L) x.drain(@L) \
         x.retain(@L) x.to_json() parse_json(x.to_json()) x[@V] x.a+=@V x.a.b=@V x+=@V x==@V",
    ),
    (
        "@B",
        "x.len x.contains(@I) x.get(@I) x.set(@I,@I) x.push(@I) x.append(@B) x.append(@P) \
         x.insert(@I,@I) x.pad(@I,@I) x.pop() x.shift() x.remove(@I) x.truncate(@I) x.chop(@I) \
         x.reverse() x.extract(@N) x.split(@I) x.splice(@I,2,@B) x.drain(@N) x.retain(1,@I) \
         x.to_array() x.as_string() x.parse_le_int(@N) x.parse_be_int(@N) x.parse_be_float(@N) \
         x.write_le(@N,@I) x.write_be(@N,@F) x.write_utf8(@N,@S) x.write_ascii(@N,@S) x[@I] \
         x[@I]=@V x+=@V x+@V x==@B",
    ),
    (
        "@I",
        "x.abs() x.sign() x.is_zero x.is_odd x.is_even x.to_hex() x.to_octal() x.to_binary() \
         x.to_float() x.get_bit(@I) x.set_bit(@I,true) x.get_bits(@N) x.set_bits(@N,@I) \
         all(x.bits(@N)) x[@I] x[@R] x[@R]=@V x[@I]=@V x<<@I x>>@I x**@I x%@V x/@I x&@V x==@V \
         x<@V x*=@V max(x,@F) all(range(x,@I,@I)) all(range(x,@I)) all(x..=@I) x.set_tag(@I)",
    ),
    (
        "@F",
        "x.abs() x.sign() x.floor x.ceiling x.round x.int x.fraction x.to_int() x.sqrt() x.ln() \
         x.log() x.log(@F) x.atan(@F) x.hypot(@F) x.to_degrees() x.to_string() x*@F x/@I x%@F \
         x**@I x<@F x<=@F x>=@I x==@F x!=@V min(x,@F) -x",
    ),
    (
        "@R",
        "x.start x.end x.is_empty x.is_inclusive x.contains(@I) x==@R x.to_string() all(x)",
    ),
    (
        "@V",
        "x.type_of() x.to_debug() x.to_string() x==@V x<@V x+@V x*@V x|@V !x x.len x.call(@L) x??@V",
    ),
];

const STRINGS: &[&str] = &[
    r#""""#,
    r#""a""#,
    r#""b""#,
    r#""a,b,,c""#,
    r#"" héß lo ""#,
    r#""-12""#,
    r#""1.5e3""#,
    r#""x\t\"y""#,
];
const CHARACTERS: &[&str] = &["'a'", "','", "'ß'", "' '"];
const FLOATS: &[&str] = &[
    "0.0",
    "0.1",
    "(-2.5)",
    "3.0",
    "1e13",
    "1e-14",
    "1e19",
    "0.30000000000000004",
];
const ARRAYS: &[&str] = &[
    "[]",
    "[1]",
    "[3,1,1,2,0]",
    r#"["b","a"]"#,
    "[1,2.0,()]",
    "[[1],[1]]",
];
const MAPS: &[&str] = &[
    "#{}",
    "#{a:1}",
    r#"#{b:[2.0],a:(),"":"q"}"#,
    "#{a:#{b:1},c:0}",
];
const BLOBS: &[&str] = &["blob()", "blob(2,65)", r#""0123456789".to_blob()"#];
const CALLBACKS: &[&str] = &[
    "|a|a==1",
    "|a,b|b==1",
    "|a,b,c|[a,b,c]",
    "||this!=1",
    "||{this=5;true}",
    "|a|6/a",
    r#"Fn("is_odd")"#,
];

pub fn generate(mut rng: Rng) -> String {
    let mut script = String::from("fn all(xs) { let a = []; for x in xs { a.push(x); } a }\n");
    for _ in 0..CALLS {
        let (receiver, uses) = GROUPS[rng.usize(..GROUPS.len())];
        let uses: Vec<_> = uses.split_whitespace().collect();
        let (receiver, call) = (fill(&mut rng, receiver), pick(&mut rng, &uses));
        let call = fill(&mut rng, &call);
        script += &format!(
            "let x = {receiver};\ntry {{ print([{{ {call} }}]); }} catch (e) {{ print(e); }}\n"
        );
        script += "print([x, tag(x)]);\n";
    }
    script
}

fn fill(rng: &mut Rng, template: &str) -> String {
    let mut pieces = template.split('@');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (hole, rest) = piece.split_at(1);
        text += &value(rng, hole);
        text += rest;
    }
    text
}

fn value(rng: &mut Rng, hole: &str) -> String {
    let templates: &[&str] = match hole {
        "I" if rng.usize(..8) == 0 => &["63", "64", "(-64)", "(-65)", "300"],
        "I" => return format!("({})", rng.i64(-6..=9)),
        "R" => &["(@I..@I)", "(@I..=@I)"],
        "U" => &["0..0", "0..2", "1..=1", "1..99", "2..=3"],
        "N" => &["@I,@I", "@R"],
        "P" => &["@S", "@C"],
        "V" => &["@I", "@S", "@C", "@F", "@A", "@M", "true", "()"],
        "S" => STRINGS,
        "C" => CHARACTERS,
        "F" => FLOATS,
        "A" => ARRAYS,
        "M" => MAPS,
        "B" => BLOBS,
        "L" => CALLBACKS,
        _ => unreachable!("no template has the hole `{hole}`"),
    };
    let template = pick(rng, templates);
    fill(rng, &template)
}

fn pick(rng: &mut Rng, choices: &[&str]) -> String {
    choices[rng.usize(..choices.len())].to_owned()
}
