// Four workloads on vectors, maps and structs. data.lua, data.as and the C++ runner hold the same.
extern int sense(int id);
extern void put(int id, int value);
extern void place(int id, float x, float y);

struct Boid { vec3 at; vec3 velocity; }

vec3 limit(vec3 v, float most) {
  return length(v) > most ? normalize(v) * most : v;
}

// Each boid flies to the middle of its neighbours, matches their course, keeps its distance, and seeks a goal.
program flock(int id) {
  Boid[] boids;
  for (int i = 0; i < 12; i++) push(boids, Boid(vec3((i * 7) % 12, (i * 5) % 12, i + id % 10), vec3(1, 0, 0)));
  for (int t = 0; t < 40; t++) {
    vec3 goal = vec3(sense(id), t, 20);
    for (int i = 0; i < 12; i++) {
      vec3 at = boids[i].at;
      vec3 middle;
      vec3 course;
      vec3 away;
      int neighbours = 0;
      for (Boid other : boids) {
        vec3 gap = at - other.at;
        float squared = dot(gap, gap);
        if (squared > 0 && squared < 100) {
          middle += other.at;
          course += other.velocity;
          away += gap / squared;
          neighbours++;
        }
      }
      vec3 velocity = boids[i].velocity;
      vec3 steering = normalize(goal - at) * 0.25;
      if (neighbours > 0) steering += (middle / neighbours - at) * 0.02 + (course / neighbours - velocity) * 0.1 + away;
      velocity = limit(velocity + steering, 2);
      boids[i].velocity = velocity;
      boids[i].at += velocity;
    }
    place(id, boids[0].at.x * 1000, boids[11].at.z * 1000);
    sleep(0);
  }
}

string[] goods = ["rope", "lamp", "oil", "bread", "cheese", "arrow", "longbow", "shield",
                  "helmet", "iron ore", "silver ring", "healing potion", "map", "salt", "wool", "dragon scale"];

// A shop's books: the stock by the name of the goods, and the debts by the number of the customer.
program ledger(int id) {
  map<string, int> stock;
  map<int, int> debts;
  for (int t = 0; t < 200; t++) {
    for (int deal = 0; deal < 8; deal++) {
      int roll = sense(id);
      string name = goods[(roll + t) % 16];
      int customer = 1000 + (roll % 32) * 37;
      if (get(stock, name, 0) < 3) {
        stock[name] += 10;
      } else {
        stock[name] -= 3;
        debts[customer] += roll;
        if (debts[customer] > 200) remove(debts, customer);
      }
    }
    int owed = 0;
    for (int customer, int debt : debts) owed += debt + customer;
    put(id, owed + get(stock, "rope", 0));
    sleep(0);
  }
}

struct Unit { int number; int health = 100; int armour; int wounds; }

// All units are hurt, the weakest are healed, and the fallen are replaced.
program squad(int id) {
  Unit[] units;
  for (int i = 0; i < 20; i++) push(units, Unit(number: i, armour: i % 4));
  for (int t = 0; t < 100; t++) {
    int blast = sense(id);
    for (int i = 0; i < length(units); i++) {
      int damage = (blast + units[i].number * 7) % 16 - units[i].armour;
      if (damage > 0) {
        units[i].health -= damage;
        units[i].wounds++;
      }
      if (units[i].health <= 0) units[i] = Unit(number: t + i, armour: blast % 4);
    }
    sortBy(units, (Unit unit) => unit.health);
    for (int i = 0; i < 3; i++) units[i].health += 20;
    put(id, units[0].number * 256 + units[19].health + units[10].wounds);
    sleep(0);
  }
}

struct Body { vec3 at; vec3 velocity; float mass; }

// Distances are in astronomical units, velocities in those a day, and masses in suns.
Body body(vec3 at, vec3 velocity, float mass) {
  return Body(at, velocity * 365.24, mass * (4 * PI * PI));
}

void advance(ref Body[] bodies, float step) {
  int count = length(bodies);
  for (int i = 0; i < count; i++) {
    vec3 at = bodies[i].at;
    vec3 velocity = bodies[i].velocity;
    float mass = bodies[i].mass;
    for (int j = i + 1; j < count; j++) {
      vec3 gap = at - bodies[j].at;
      float squared = dot(gap, gap);
      float pull = step / (squared * sqrt(squared));
      velocity -= gap * (bodies[j].mass * pull);
      bodies[j].velocity += gap * (mass * pull);
    }
    bodies[i].velocity = velocity;
    bodies[i].at += velocity * step;
  }
}

// In billionths, and without its sign.
int energy(Body[] bodies) {
  float sum = 0;
  for (int i = 0; i < length(bodies); i++) {
    sum += 0.5 * bodies[i].mass * dot(bodies[i].velocity, bodies[i].velocity);
    for (int j = i + 1; j < length(bodies); j++) {
      sum -= bodies[i].mass * bodies[j].mass / distance(bodies[i].at, bodies[j].at);
    }
  }
  return floor(0.5 - sum * 1e9);
}

// The sun and the four outer planets. It reports the energy at the start, after 1,000 steps, and at the end.
program planets(int id) {
  Body[] bodies = [
    body(vec3(0, 0, 0), vec3(0, 0, 0), 1),
    body(vec3(4.841431442464721, -1.1603200440274284, -0.10362204447112311),
         vec3(0.001660076642744037, 0.007699011184197404, -6.90460016972063e-05), 0.0009547919384243266),
    body(vec3(8.34336671824458, 4.124798564124305, -0.4035234171143214),
         vec3(-0.002767425107268624, 0.004998528012349172, 2.3041729757376393e-05), 0.0002858859806661308),
    body(vec3(12.894369562139131, -15.111151401698631, -0.22330757889265573),
         vec3(0.002964601375647616, 0.0023784717395948095, -2.9658956854023756e-05), 4.366244043351563e-05),
    body(vec3(15.379697114850917, -25.919314609987964, 0.17925877295037118),
         vec3(0.0026806777249038932, 0.001628241700382423, -9.515922545197159e-05), 5.1513890204661145e-05)
  ];
  vec3 momentum;
  for (Body each : bodies) momentum += each.velocity * each.mass;
  bodies[0].velocity -= momentum / bodies[0].mass;
  for (int t = 0; t < 200000; t++) {
    if (t == 0 || t == 1000) put(id, energy(bodies));
    advance(bodies, 0.01);
  }
  put(id, energy(bodies));
}
