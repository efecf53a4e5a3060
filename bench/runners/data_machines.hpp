#pragma once

// The workloads of data.prg as state machines in C++. Their arithmetic has the same order, which gives the same bits.

#include "agenda.hpp"

#include <cmath>
#include <numbers>

namespace bench {

struct Vector {
  double x = 0;
  double y = 0;
  double z = 0;

  Vector operator+(Vector other) const { return {x + other.x, y + other.y, z + other.z}; }
  Vector operator-(Vector other) const { return {x - other.x, y - other.y, z - other.z}; }
  Vector operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
  Vector operator/(double divisor) const { return {x / divisor, y / divisor, z / divisor}; }
  void operator+=(Vector other) { *this = *this + other; }
  void operator-=(Vector other) { *this = *this - other; }

  double squared() const { return x * x + y * y + z * z; }
  double length() const { return std::sqrt(squared()); }
  Vector normalized() const { return squared() > 0 ? *this / length() : *this; }
};

class Flock {
public:
  explicit Flock(int id) : id_(id) {
    for (int i = 0; Boid & boid : boids_) {
      boid.at = {static_cast<double>(i * 7 % 12), static_cast<double>(i * 5 % 12), static_cast<double>(i + id % 10)};
      ++i;
    }
  }

  Pause resume() {
    if (t_ == 40) return Pause::end();
    const Vector goal{static_cast<double>(hostSense(id_)), static_cast<double>(t_++), 20};
    for (Boid& boid : boids_) steer(boid, goal);
    hostPlace(id_, boids_.front().at.x * 1000, boids_.back().at.z * 1000);
    return Pause::sleep(0);
  }

private:
  struct Boid {
    Vector at;
    Vector velocity{1, 0, 0};
  };

  void steer(Boid& boid, Vector goal) const {
    Vector middle;
    Vector course;
    Vector away;
    int neighbours = 0;
    for (const Boid& other : boids_) {
      const Vector gap = boid.at - other.at;
      if (const double squared = gap.squared(); squared > 0 && squared < 100) {
        middle += other.at;
        course += other.velocity;
        away += gap / squared;
        ++neighbours;
      }
    }
    Vector steering = (goal - boid.at).normalized() * 0.25;
    if (neighbours > 0)
      steering += (middle / neighbours - boid.at) * 0.02 + (course / neighbours - boid.velocity) * 0.1 + away;
    boid.velocity += steering;
    if (boid.velocity.length() > 2) boid.velocity = boid.velocity.normalized() * 2;
    boid.at += boid.velocity;
  }

  int id_;
  int t_ = 0;
  std::array<Boid, 12> boids_;
};

struct Ledger {
  static constexpr std::array<std::string_view, 16> goods{
      "rope",   "lamp",     "oil",         "bread",          "cheese", "arrow", "longbow", "shield",
      "helmet", "iron ore", "silver ring", "healing potion", "map",    "salt",  "wool",    "dragon scale"};

  int id;
  int t = 0;
  std::unordered_map<std::string_view, int> stock = {};
  std::unordered_map<int, int> debts = {};

  Pause resume() {
    if (t == 200) return Pause::end();
    for (int deal = 0; deal < 8; ++deal) {
      const int roll = hostSense(id);
      if (int& held = stock[goods[static_cast<std::size_t>((roll + t) % 16)]]; held < 3) {
        held += 10;
      } else {
        held -= 3;
        const auto debt = debts.try_emplace(1000 + roll % 32 * 37).first;
        debt->second += roll;
        if (debt->second > 200) debts.erase(debt);
      }
    }
    int owed = 0;
    for (const auto& [customer, debt] : debts) owed += debt + customer;
    hostPut(id, owed + stock["rope"]);
    ++t;
    return Pause::sleep(0);
  }
};

class Squad {
public:
  explicit Squad(int id) : id_(id) {
    for (int i = 0; Unit & unit : units_) {
      unit = {.number = i, .armour = i % 4};
      ++i;
    }
  }

  Pause resume() {
    if (t_ == 100) return Pause::end();
    const int blast = hostSense(id_);
    for (int number = t_++; Unit & unit : units_) {
      if (const int damage = (blast + unit.number * 7) % 16 - unit.armour; damage > 0) {
        unit.health -= damage;
        ++unit.wounds;
      }
      if (unit.health <= 0) unit = {.number = number, .armour = blast % 4};
      ++number;
    }
    sortByHealth();
    for (std::size_t i = 0; i < 3; ++i) units_[i].health += 20;
    hostPut(id_, units_[0].number * 256 + units_[19].health + units_[10].wounds);
    return Pause::sleep(0);
  }

private:
  struct Unit {
    int number = 0;
    int health = 100;
    int armour = 0;
    int wounds = 0;
  };

  /// `std::stable_sort` would allocate.
  void sortByHealth() {
    for (std::size_t i = 1; i < units_.size(); ++i) {
      const Unit unit = units_[i];
      std::size_t at = i;
      for (; at > 0 && units_[at - 1].health > unit.health; --at) units_[at] = units_[at - 1];
      units_[at] = unit;
    }
  }

  int id_;
  int t_ = 0;
  std::array<Unit, 20> units_;
};

class Planets {
public:
  explicit Planets(int id) : id_(id) {
    Vector momentum;
    for (Body& body : bodies_) {
      body.velocity = body.velocity * 365.24;
      body.mass *= 4 * std::numbers::pi * std::numbers::pi;
      momentum += body.velocity * body.mass;
    }
    bodies_[0].velocity -= momentum / bodies_[0].mass;
  }

  Pause resume() {
    for (int t = 0; t < 200'000; ++t) {
      if (t == 0 || t == 1000) hostPut(id_, energy());
      advance(0.01);
    }
    hostPut(id_, energy());
    return Pause::end();
  }

private:
  struct Body {
    Vector at;
    Vector velocity;
    double mass;
  };

  void advance(double step) {
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      Body& one = bodies_[i];
      for (std::size_t j = i + 1; j < bodies_.size(); ++j) {
        const Vector gap = one.at - bodies_[j].at;
        const double pull = step / (gap.squared() * gap.length());
        one.velocity -= gap * (bodies_[j].mass * pull);
        bodies_[j].velocity += gap * (one.mass * pull);
      }
      one.at += one.velocity * step;
    }
  }

  int energy() const {
    double sum = 0;
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      const Body& one = bodies_[i];
      sum += 0.5 * one.mass * one.velocity.squared();
      for (std::size_t j = i + 1; j < bodies_.size(); ++j)
        sum -= one.mass * bodies_[j].mass / (one.at - bodies_[j].at).length();
    }
    return static_cast<int>(std::floor(0.5 - sum * 1e9));
  }

  int id_;
  std::array<Body, 5> bodies_{{
      {{0, 0, 0}, {0, 0, 0}, 1},
      {{4.841431442464721, -1.1603200440274284, -0.10362204447112311},
       {0.001660076642744037, 0.007699011184197404, -6.90460016972063e-05},
       0.0009547919384243266},
      {{8.34336671824458, 4.124798564124305, -0.4035234171143214},
       {-0.002767425107268624, 0.004998528012349172, 2.3041729757376393e-05},
       0.0002858859806661308},
      {{12.894369562139131, -15.111151401698631, -0.22330757889265573},
       {0.002964601375647616, 0.0023784717395948095, -2.9658956854023756e-05},
       4.366244043351563e-05},
      {{15.379697114850917, -25.919314609987964, 0.17925877295037118},
       {0.0026806777249038932, 0.001628241700382423, -9.515922545197159e-05},
       5.1513890204661145e-05},
  }};
};

} // namespace bench
