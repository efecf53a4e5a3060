-- The workloads of games.prg, for Lua 5.4 and LuaJIT. The host's scheduler takes a number to sleep, a string to wait.
local sense, put, sleep, wait, remove = sense, put, coroutine.yield, coroutine.yield, table.remove

-- The modes are written as numbers, which both versions of Lua compare fastest: 0 patrol, 1 chase, 2 attack, 3 flee.

local function distance(a, b)
  if a > b then return a - b end
  return b - a
end

local function approach(from, to, step)
  if distance(from, to) <= step then return to end
  if from < to then return from + step end
  return from - step
end

local function decide(mode, gap, hp)
  if hp < 30 then return 3 end
  if mode == 3 and hp < 80 then return 3 end
  if gap < 12 then return 2 end
  if gap < 40 then return 1 end
  return 0
end

function guards(id)
  local home = id % 128
  local at, hp, mode = home, 100, 0
  for t = 0, 199 do
    local enemy = sense(id)
    mode = decide(mode, distance(at, enemy), hp)
    if mode == 0 then
      at = approach(at, home + t % 16, 1)
    elseif mode == 1 then
      at = approach(at, enemy, 4)
    elseif mode == 2 then
      hp = hp - (5 + enemy % 8)
    else
      at = approach(at, home, 6)
      hp = hp + 7
    end
    put(id, hp * 256 + at)
    sleep(0)
  end
end

local function contains(list, item)
  for i = 1, #list do
    if list[i] == item then return true end
  end
  return false
end

function inventory(id)
  local bag = {}
  for t = 0, 199 do
    local item = sense(id) % 24
    if contains(bag, item) then
      local slot = t % #bag + 1
      bag[slot] = bag[slot] + 1
    else
      bag[#bag + 1] = item
    end
    if #bag > 8 then remove(bag, 1) end
    local weight = 0
    for i = 1, #bag do weight = weight + bag[i] end
    put(id, weight)
    sleep(0)
  end
end

local signals = {"noise", "fire", "theft", "dawn", "dusk", "storm", "bell", "intruder"}

function alarms(id)
  local fear = 0
  for n = 0, 49 do
    wait(signals[(id + fear) % 8 + 1])
    local seen = sense(id)
    if seen > 90 then fear = fear + 1 elseif seen < 20 and fear > 0 then fear = fear - 1 end
    put(id, fear + n)
  end
end
