-- JSON, written and then read back a character at a time by the script itself.
local function encode(depth, id)
  local children = ""
  for i = 1, depth do
    if i > 1 then children = children .. "," end
    children = children .. encode(depth - 1, id * 3 + i)
  end
  return '{"id":' .. id .. ',"name":"node' .. id .. '","children":[' .. children .. "]}"
end
local function text(self)
  local start = self.at + 1
  self.at = start
  while self.source:sub(self.at, self.at) ~= '"' do self.at = self.at + 1 end
  self.at = self.at + 1
  return self.source:sub(start, self.at - 2)
end
local function peek(self) return self.source:sub(self.at, self.at) end
local function value(self)
  local first = self:peek()
  if first == '"' then return self:text() end
  if first == "{" or first == "[" then
    local parts = {}
    self.at = self.at + 1
    while self:peek() ~= "}" and self:peek() ~= "]" do
      if self:peek() == "," then self.at = self.at + 1 end
      if first == "{" then
        local key = self:text()
        self.at = self.at + 1
        parts[key] = self:value()
      else
        parts[#parts + 1] = self:value()
      end
    end
    self.at = self.at + 1
    return parts
  end
  local number = 0
  while self:peek() >= "0" and self:peek() <= "9" do
    number = number * 10 + self:peek():byte() - 48
    self.at = self.at + 1
  end
  return number
end
local function weigh(node)
  local weight = node.id % 10 + #node.name
  for _, child in ipairs(node.children) do weight = weight + weigh(child) end
  return weight
end
local total = 0
for round = 1, 60 do
  local reader = { source = encode(5, round), at = 1, peek = peek, text = text, value = value }
  total = total + weigh(reader:value())
end
print("json=" .. total)
