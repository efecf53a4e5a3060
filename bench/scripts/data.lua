-- The workloads of data.prg, for Lua 5.4 and LuaJIT. Vectors are spelled out in locals, so their arithmetic makes no
-- table. The arithmetic has the order of data.prg, which gives the same bits.
local sense, put, place, sleep = sense, put, place, coroutine.yield
local sqrt, floor, pairs = math.sqrt, math.floor, pairs

function flock(id)
  local boids = {}
  for i = 0, 11 do
    boids[i + 1] = {x = i * 7 % 12 + 0.0, y = i * 5 % 12 + 0.0, z = i + id % 10 + 0.0, vx = 1.0, vy = 0.0, vz = 0.0}
  end
  for t = 0, 39 do
    local goal = sense(id)
    for i = 1, 12 do
      local boid = boids[i]
      local x, y, z = boid.x, boid.y, boid.z
      local mx, my, mz, cx, cy, cz, ax, ay, az = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
      local neighbours = 0
      for j = 1, 12 do
        local other = boids[j]
        local ox, oy, oz = other.x, other.y, other.z
        local gx, gy, gz = x - ox, y - oy, z - oz
        local squared = gx * gx + gy * gy + gz * gz
        if squared > 0.0 and squared < 100.0 then
          mx, my, mz = mx + ox, my + oy, mz + oz
          cx, cy, cz = cx + other.vx, cy + other.vy, cz + other.vz
          ax, ay, az = ax + gx / squared, ay + gy / squared, az + gz / squared
          neighbours = neighbours + 1
        end
      end
      local vx, vy, vz = boid.vx, boid.vy, boid.vz
      local sx, sy, sz = goal - x, t - y, 20.0 - z
      local length = sqrt(sx * sx + sy * sy + sz * sz)
      if length > 0.0 then sx, sy, sz = sx / length * 0.25, sy / length * 0.25, sz / length * 0.25 end
      if neighbours > 0 then
        sx = sx + ((mx / neighbours - x) * 0.02 + (cx / neighbours - vx) * 0.1 + ax)
        sy = sy + ((my / neighbours - y) * 0.02 + (cy / neighbours - vy) * 0.1 + ay)
        sz = sz + ((mz / neighbours - z) * 0.02 + (cz / neighbours - vz) * 0.1 + az)
      end
      vx, vy, vz = vx + sx, vy + sy, vz + sz
      length = sqrt(vx * vx + vy * vy + vz * vz)
      if length > 2.0 then vx, vy, vz = vx / length * 2.0, vy / length * 2.0, vz / length * 2.0 end
      boid.vx, boid.vy, boid.vz = vx, vy, vz
      boid.x, boid.y, boid.z = x + vx, y + vy, z + vz
    end
    place(id, boids[1].x * 1000.0, boids[12].z * 1000.0)
    sleep(0)
  end
end

local goods = {"rope", "lamp", "oil", "bread", "cheese", "arrow", "longbow", "shield",
               "helmet", "iron ore", "silver ring", "healing potion", "map", "salt", "wool", "dragon scale"}

function ledger(id)
  local goods, stock, debts = goods, {}, {}
  for t = 0, 199 do
    for _ = 1, 8 do
      local roll = sense(id)
      local name = goods[(roll + t) % 16 + 1]
      local held = stock[name] or 0
      if held < 3 then
        stock[name] = held + 10
      else
        stock[name] = held - 3
        local customer = 1000 + roll % 32 * 37
        local debt = (debts[customer] or 0) + roll
        if debt > 200 then debts[customer] = nil else debts[customer] = debt end
      end
    end
    local owed = 0
    for customer, debt in pairs(debts) do owed = owed + debt + customer end
    put(id, owed + (stock.rope or 0))
    sleep(0)
  end
end

-- table.sort is not stable. On a short list that is nearly in order, this is also much faster.
local function sortByHealth(units)
  for i = 2, #units do
    local unit = units[i]
    local health, at = unit.health, i - 1
    while at > 0 do
      local before = units[at]
      if before.health <= health then break end
      units[at + 1] = before
      at = at - 1
    end
    units[at + 1] = unit
  end
end

function squad(id)
  local units = {}
  for i = 0, 19 do units[i + 1] = {number = i, health = 100, armour = i % 4, wounds = 0} end
  for t = 0, 99 do
    local blast = sense(id)
    for i = 1, #units do
      local unit = units[i]
      local damage = (blast + unit.number * 7) % 16 - unit.armour
      if damage > 0 then
        unit.health = unit.health - damage
        unit.wounds = unit.wounds + 1
      end
      if unit.health <= 0 then unit.number, unit.health, unit.armour, unit.wounds = t + i - 1, 100, blast % 4, 0 end
    end
    sortByHealth(units)
    for i = 1, 3 do
      local unit = units[i]
      unit.health = unit.health + 20
    end
    put(id, units[1].number * 256 + units[20].health + units[11].wounds)
    sleep(0)
  end
end

local function body(x, y, z, vx, vy, vz, mass)
  return {x = x + 0.0, y = y + 0.0, z = z + 0.0, vx = vx * 365.24, vy = vy * 365.24, vz = vz * 365.24,
          mass = mass * (4 * math.pi * math.pi)}
end

local function advance(bodies, step)
  local count = #bodies
  for i = 1, count do
    local one = bodies[i]
    local x, y, z, vx, vy, vz, mass = one.x, one.y, one.z, one.vx, one.vy, one.vz, one.mass
    for j = i + 1, count do
      local other = bodies[j]
      local gx, gy, gz = x - other.x, y - other.y, z - other.z
      local squared = gx * gx + gy * gy + gz * gz
      local pull = step / (squared * sqrt(squared))
      local share = other.mass * pull
      vx, vy, vz = vx - gx * share, vy - gy * share, vz - gz * share
      share = mass * pull
      other.vx = other.vx + gx * share
      other.vy = other.vy + gy * share
      other.vz = other.vz + gz * share
    end
    one.vx, one.vy, one.vz = vx, vy, vz
    one.x, one.y, one.z = x + vx * step, y + vy * step, z + vz * step
  end
end

local function energy(bodies)
  local sum = 0.0
  for i, one in ipairs(bodies) do
    sum = sum + 0.5 * one.mass * (one.vx * one.vx + one.vy * one.vy + one.vz * one.vz)
    for j = i + 1, #bodies do
      local other = bodies[j]
      local gx, gy, gz = one.x - other.x, one.y - other.y, one.z - other.z
      sum = sum - one.mass * other.mass / sqrt(gx * gx + gy * gy + gz * gz)
    end
  end
  return floor(0.5 - sum * 1e9)
end

function planets(id)
  local bodies = {
    body(0, 0, 0, 0, 0, 0, 1),
    body(4.841431442464721, -1.1603200440274284, -0.10362204447112311,
         0.001660076642744037, 0.007699011184197404, -6.90460016972063e-05, 0.0009547919384243266),
    body(8.34336671824458, 4.124798564124305, -0.4035234171143214,
         -0.002767425107268624, 0.004998528012349172, 2.3041729757376393e-05, 0.0002858859806661308),
    body(12.894369562139131, -15.111151401698631, -0.22330757889265573,
         0.002964601375647616, 0.0023784717395948095, -2.9658956854023756e-05, 4.366244043351563e-05),
    body(15.379697114850917, -25.919314609987964, 0.17925877295037118,
         0.0026806777249038932, 0.001628241700382423, -9.515922545197159e-05, 5.1513890204661145e-05)
  }
  local px, py, pz = 0.0, 0.0, 0.0
  for _, each in ipairs(bodies) do
    px, py, pz = px + each.vx * each.mass, py + each.vy * each.mass, pz + each.vz * each.mass
  end
  local sun = bodies[1]
  sun.vx, sun.vy, sun.vz = -px / sun.mass, -py / sun.mass, -pz / sun.mass
  for t = 0, 199999 do
    if t == 0 or t == 1000 then put(id, energy(bodies)) end
    advance(bodies, 0.01)
  end
  put(id, energy(bodies))
end
