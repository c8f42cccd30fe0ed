' Records with methods: accounts that take deposits and withdrawals.
function account(id as integer) as object
    return {
        id: id
        balance: 0
        moves: 0
        deposit: sub(amount)
            m.balance += amount
            m.moves++
        end sub
        withdraw: function(amount) as boolean
            if amount > m.balance then return false
            m.balance -= amount
            m.moves++
            return true
        end function
    }
end function

function work(size as integer, rounds as integer) as integer
    accounts = []
    for id = 1 to size
        accounts[id] = account(id)
    end for
    refused = 0
    for round = 1 to rounds
        for i = 1 to size
            accounts[i].deposit((i + round) mod 17)
            if not accounts[i].withdraw((i * round) mod 19) then refused++
        end for
    end for
    accounts.shift()
    total = 0
    for each item in accounts
        total += item.balance + item.moves
    end for
    return total + refused
end function

sub main()
    print "records=" + work(500, 2000).toStr()
end sub
