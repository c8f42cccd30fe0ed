-- Records with methods: accounts that take deposits and withdrawals.
local function deposit(self, amount)
  self.balance = self.balance + amount
  self.moves = self.moves + 1
end
local function withdraw(self, amount)
  if amount > self.balance then return false end
  self.balance = self.balance - amount
  self.moves = self.moves + 1
  return true
end
local function account(id)
  return { id = id, balance = 0, moves = 0, deposit = deposit, withdraw = withdraw }
end
local function work(size, rounds)
  local accounts = {}
  for id = 1, size do accounts[id] = account(id) end
  local refused = 0
  for round = 1, rounds do
    for i = 1, size do
      accounts[i]:deposit((i + round) % 17)
      if not accounts[i]:withdraw((i * round) % 19) then refused = refused + 1 end
    end
  end
  local total = 0
  for _, item in ipairs(accounts) do total = total + item.balance + item.moves end
  return total + refused
end
print("records=" .. work(500, 2000))
