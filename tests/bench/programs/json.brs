' JSON, written and then read back a character at a time by the script itself.
function encode(depth as integer, id as integer) as string
    children = ""
    for i = 1 to depth
        if i > 1 then children += ","
        children += encode(depth - 1, id * 3 + i)
    end for
    return "{""id"":" + id.toStr() + ",""name"":""node" + id.toStr() + """,""children"":[" + children + "]}"
end function

function readText() as string
    start = m.at + 1
    m.at = start
    while mid(m.source, m.at, 1) <> """"
        m.at++
    end while
    m.at++
    return mid(m.source, start, m.at - 1 - start)
end function

function readPeek() as string
    return mid(m.source, m.at, 1)
end function

function readValue() as dynamic
    first = m.peek()
    if first = """" then return m.text()
    if first = "{" or first = "["
        if first = "{" then parts = {} else parts = []
        m.at++
        while m.peek() <> "}" and m.peek() <> "]"
            if m.peek() = "," then m.at++
            if first = "{"
                key = m.text()
                m.at++
                parts[key] = m.value()
            else
                parts.push(m.value())
            end if
        end while
        m.at++
        return parts
    end if
    number = 0
    while m.peek() >= "0" and m.peek() <= "9"
        number = number * 10 + asc(m.peek()) - 48
        m.at++
    end while
    return number
end function

function weigh(node as object) as integer
    weight = node.id mod 10 + len(node.name)
    for each child in node.children
        weight += weigh(child)
    end for
    return weight
end function

sub main()
    total = 0
    for round = 1 to 60
        reader = { source: encode(5, round), at: 1, peek: readPeek, text: readText, value: readValue }
        total += weigh(reader.value())
    end for
    print "json=" + total.toStr()
end sub
