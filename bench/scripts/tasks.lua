-- The workload of tasks.prg, for Lua 5.4 and LuaJIT. Each branch of a race is a coroutine. The host's scheduler takes a
-- number to sleep, or a string to wait for the owner's event, and keeps the coroutines that have ended for later races.
local sense, put, sleep, wait, race = sense, put, coroutine.yield, coroutine.yield, coroutine.yield

local function walk(id, steps)
  for step = 0, steps - 1 do
    put(id, step)
    sleep(0)
  end
end

function sentries(id)
  local seen, outcome
  local function walker() walk(id, 1 + seen % 12); outcome = 1 end
  local function listener() wait("alarm"); outcome = 2 end
  local function timer() sleep(48 + seen); outcome = 3 end
  for round = 0, 29 do
    seen = sense(id)
    race(walker, listener, timer)
    put(id, outcome * 1000 + round)
  end
end
