' Trees of small maps: built, walked and dropped.
function build(depth as integer, value as integer) as object
    if depth = 0 then return { value: value }
    return { value: value, left: build(depth - 1, value * 2), right: build(depth - 1, value * 2 + 1) }
end function

function sum(node as object) as integer
    if node.left = invalid then return node.value mod 7
    return node.value mod 7 + sum(node.left) + sum(node.right)
end function

function work(depth as integer, rounds as integer) as integer
    total = 0
    for round = 1 to rounds
        total += sum(build(depth, round))
    end for
    return total
end function

sub main()
    print "trees=" + work(13, 50).toStr()
end sub
