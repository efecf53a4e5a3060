-- The workloads of lists.prg, for Lua 5.4 and LuaJIT. Tables count from 1.
local sense, put = sense, put
local floor = math.floor

function sieve(id)
  local size = 100000
  local isPrime = {}
  for i = 1, size do isPrime[i] = true end
  for round = 0, 99 do
    for i = 1, size do isPrime[i] = true end
    local count = 0
    for i = 2, size - 1 do
      if isPrime[i] then
        count = count + 1
        for multiple = i + i, size - 1, i do isPrime[multiple] = false end
      end
    end
    put(id, count + round)
  end
end

local function randomMatrix(id, size)
  local rows = {}
  for i = 1, size do
    local row = {}
    for j = 1, size do row[j] = sense(id) / 128.0 end
    rows[i] = row
  end
  return rows
end

local function multiply(a, b)
  local size = #a
  local product = {}
  for i = 1, size do
    local left, row = a[i], {}
    for j = 1, size do
      local sum = 0.0
      for k = 1, size do sum = sum + left[k] * b[k][j] end
      row[j] = sum
    end
    product[i] = row
  end
  return product
end

function matrix(id)
  for round = 0, 19 do
    local a = randomMatrix(id, 120)
    local product = multiply(a, randomMatrix(id, 120))
    put(id, floor(product[round + 1][120 - round] * 1000))
  end
end

local SIDE = 128

local function farthest(walls, start)
  local steps = {}
  for i = 1, SIDE * SIDE do steps[i] = -1 end
  local ways = {1, -1, SIDE, -SIDE}
  local queue, head, tail = {start}, 1, 1
  steps[start] = 0
  local cell = start
  while head <= tail do
    cell = queue[head]
    head = head + 1
    for way = 1, 4 do
      local next = cell + ways[way]
      if not walls[next] and steps[next] < 0 then
        steps[next] = steps[cell] + 1
        tail = tail + 1
        queue[tail] = next
      end
    end
  end
  return steps[cell]
end

function paths(id)
  local walls = {}
  for y = 0, SIDE - 1 do
    for x = 0, SIDE - 1 do
      walls[y * SIDE + x + 1] = sense(id) < 32 or x == 0 or y == 0 or x == SIDE - 1 or y == SIDE - 1
    end
  end
  for round = 0, 199 do put(id, farthest(walls, (1 + round % 126) * SIDE + 2 + sense(id) % 126)) end
end
