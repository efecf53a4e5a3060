// The workloads of data.prg, for AngelScript. Vectors are spelled out in locals, which is faster than calls to a
// registered type. The maps are C++'s, since the standard dictionary has only strings as keys, and boxes its values.

final class Boid { double x, y, z, vx = 1, vy = 0, vz = 0; }

void flock(int id) {
  array<Boid@> boids;
  for (int i = 0; i < 12; i++) {
    Boid boid;
    boid.x = i * 7 % 12; boid.y = i * 5 % 12; boid.z = i + id % 10;
    boids.insertLast(boid);
  }
  for (int t = 0; t < 40; t++) {
    int goal = sense(id);
    for (uint i = 0; i < 12; i++) {
      Boid@ boid = boids[i];
      double x = boid.x, y = boid.y, z = boid.z;
      double mx = 0, my = 0, mz = 0, cx = 0, cy = 0, cz = 0, ax = 0, ay = 0, az = 0;
      int neighbours = 0;
      for (uint j = 0; j < 12; j++) {
        Boid@ other = boids[j];
        double ox = other.x, oy = other.y, oz = other.z;
        double gx = x - ox, gy = y - oy, gz = z - oz;
        double squared = gx * gx + gy * gy + gz * gz;
        if (squared > 0 && squared < 100) {
          mx += ox; my += oy; mz += oz;
          cx += other.vx; cy += other.vy; cz += other.vz;
          ax += gx / squared; ay += gy / squared; az += gz / squared;
          neighbours++;
        }
      }
      double vx = boid.vx, vy = boid.vy, vz = boid.vz;
      double sx = goal - x, sy = t - y, sz = 20 - z;
      double length = sqrt(sx * sx + sy * sy + sz * sz);
      if (length > 0) { sx = sx / length * 0.25; sy = sy / length * 0.25; sz = sz / length * 0.25; }
      if (neighbours > 0) {
        sx += (mx / neighbours - x) * 0.02 + (cx / neighbours - vx) * 0.1 + ax;
        sy += (my / neighbours - y) * 0.02 + (cy / neighbours - vy) * 0.1 + ay;
        sz += (mz / neighbours - z) * 0.02 + (cz / neighbours - vz) * 0.1 + az;
      }
      vx += sx; vy += sy; vz += sz;
      length = sqrt(vx * vx + vy * vy + vz * vz);
      if (length > 2) { vx = vx / length * 2; vy = vy / length * 2; vz = vz / length * 2; }
      boid.vx = vx; boid.vy = vy; boid.vz = vz;
      boid.x = x + vx; boid.y = y + vy; boid.z = z + vz;
    }
    place(id, boids[0].x * 1000, boids[11].z * 1000);
    sleep(0);
  }
}

array<string> goods = {"rope", "lamp", "oil", "bread", "cheese", "arrow", "longbow", "shield",
                       "helmet", "iron ore", "silver ring", "healing potion", "map", "salt", "wool", "dragon scale"};

void ledger(int id) {
  StringMap stock;
  IntMap debts;
  for (int t = 0; t < 200; t++) {
    for (int deal = 0; deal < 8; deal++) {
      int roll = sense(id);
      int name = (roll + t) % 16;
      if (stock[goods[name]] < 3) {
        stock[goods[name]] += 10;
      } else {
        stock[goods[name]] -= 3;
        int customer = 1000 + roll % 32 * 37;
        if ((debts[customer] += roll) > 200) debts.remove(customer);
      }
    }
    int owed = 0, customer, debt;
    while (debts.next(customer, debt)) owed += debt + customer;
    put(id, owed + stock["rope"]);
    sleep(0);
  }
}

final class Unit {
  int number, health, armour, wounds;
  void recruit(int newNumber, int newArmour) { number = newNumber; health = 100; armour = newArmour; wounds = 0; }
}

void sortByHealth(array<Unit@>@ units) {
  for (uint i = 1, size = units.length(); i < size; i++) {
    Unit@ unit = units[i];
    int health = unit.health;
    uint at = i;
    for (; at > 0 && units[at - 1].health > health; at--) @units[at] = units[at - 1];
    if (at != i) @units[at] = unit;
  }
}

void squad(int id) {
  array<Unit@> units;
  for (int i = 0; i < 20; i++) {
    Unit unit;
    unit.recruit(i, i % 4);
    units.insertLast(unit);
  }
  for (int t = 0; t < 100; t++) {
    int blast = sense(id);
    for (int i = 0, size = units.length(); i < size; i++) {
      Unit@ unit = units[i];
      int damage = (blast + unit.number * 7) % 16 - unit.armour;
      if (damage > 0) {
        unit.health -= damage;
        unit.wounds++;
      }
      if (unit.health <= 0) unit.recruit(t + i, blast % 4);
    }
    sortByHealth(units);
    for (uint i = 0; i < 3; i++) units[i].health += 20;
    put(id, units[0].number * 256 + units[19].health + units[10].wounds);
    sleep(0);
  }
}

final class Body { double x, y, z, vx, vy, vz, mass; }

Body@ body(double x, double y, double z, double vx, double vy, double vz, double mass) {
  const double pi = 3.141592653589793;
  Body made;
  made.x = x; made.y = y; made.z = z;
  made.vx = vx * 365.24; made.vy = vy * 365.24; made.vz = vz * 365.24;
  made.mass = mass * (4 * pi * pi);
  return made;
}

void advance(array<Body@>@ bodies, double step) {
  for (uint i = 0, count = bodies.length(); i < count; i++) {
    Body@ one = bodies[i];
    double x = one.x, y = one.y, z = one.z, vx = one.vx, vy = one.vy, vz = one.vz, mass = one.mass;
    for (uint j = i + 1; j < count; j++) {
      Body@ other = bodies[j];
      double gx = x - other.x, gy = y - other.y, gz = z - other.z;
      double squared = gx * gx + gy * gy + gz * gz;
      double pull = step / (squared * sqrt(squared));
      double share = other.mass * pull;
      vx -= gx * share; vy -= gy * share; vz -= gz * share;
      share = mass * pull;
      other.vx += gx * share; other.vy += gy * share; other.vz += gz * share;
    }
    one.vx = vx; one.vy = vy; one.vz = vz;
    one.x = x + vx * step; one.y = y + vy * step; one.z = z + vz * step;
  }
}

int energy(array<Body@>@ bodies) {
  double sum = 0;
  for (uint i = 0; i < bodies.length(); i++) {
    Body@ one = bodies[i];
    sum += 0.5 * one.mass * (one.vx * one.vx + one.vy * one.vy + one.vz * one.vz);
    for (uint j = i + 1; j < bodies.length(); j++) {
      Body@ other = bodies[j];
      double gx = one.x - other.x, gy = one.y - other.y, gz = one.z - other.z;
      sum -= one.mass * other.mass / sqrt(gx * gx + gy * gy + gz * gz);
    }
  }
  return int(0.5 - sum * 1e9);
}

void planets(int id) {
  array<Body@> bodies = {
    body(0, 0, 0, 0, 0, 0, 1),
    body(4.841431442464721, -1.1603200440274284, -0.10362204447112311,
         0.001660076642744037, 0.007699011184197404, -6.90460016972063e-05, 0.0009547919384243266),
    body(8.34336671824458, 4.124798564124305, -0.4035234171143214,
         -0.002767425107268624, 0.004998528012349172, 2.3041729757376393e-05, 0.0002858859806661308),
    body(12.894369562139131, -15.111151401698631, -0.22330757889265573,
         0.002964601375647616, 0.0023784717395948095, -2.9658956854023756e-05, 4.366244043351563e-05),
    body(15.379697114850917, -25.919314609987964, 0.17925877295037118,
         0.0026806777249038932, 0.001628241700382423, -9.515922545197159e-05, 5.1513890204661145e-05)
  };
  double px = 0, py = 0, pz = 0;
  for (uint i = 0; i < bodies.length(); i++) {
    Body@ each = bodies[i];
    px += each.vx * each.mass; py += each.vy * each.mass; pz += each.vz * each.mass;
  }
  Body@ sun = bodies[0];
  sun.vx = -px / sun.mass; sun.vy = -py / sun.mass; sun.vz = -pz / sun.mass;
  for (int t = 0; t < 200000; t++) {
    if (t == 0 || t == 1000) put(id, energy(bodies));
    advance(bodies, 0.01);
  }
  put(id, energy(bodies));
}
