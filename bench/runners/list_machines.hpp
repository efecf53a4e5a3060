#pragma once

// The workloads of lists.prg in C++.

#include "agenda.hpp"

#include <cmath>
#include <vector>

namespace bench {

struct Sieve {
  int id;

  Pause resume() const {
    constexpr std::size_t size = 100'000;
    std::vector<char> isPrime(size);
    for (int round = 0; round < 100; ++round) {
      std::fill(isPrime.begin(), isPrime.end(), 1);
      int count = 0;
      for (std::size_t i = 2; i < size; ++i) {
        if (isPrime[i] == 0) continue;
        ++count;
        for (std::size_t multiple = i + i; multiple < size; multiple += i) isPrime[multiple] = 0;
      }
      hostPut(id, count + round);
    }
    return Pause::end();
  }
};

struct Matrix {
  static constexpr std::size_t size = 120;
  using Rows = std::vector<std::vector<double>>;

  int id;

  Rows makeRandom() const {
    Rows rows(size, std::vector<double>(size));
    for (std::vector<double>& row : rows) {
      for (double& number : row) number = hostSense(id) / 128.0;
    }
    return rows;
  }

  Pause resume() const {
    for (std::size_t round = 0; round < 20; ++round) {
      const Rows a = makeRandom();
      const Rows b = makeRandom();
      Rows product(size, std::vector<double>(size));
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = 0; j < size; ++j) {
          double sum = 0;
          for (std::size_t k = 0; k < size; ++k) sum += a[i][k] * b[k][j];
          product[i][j] = sum;
        }
      }
      hostPut(id, static_cast<int>(std::floor(product[round][size - 1 - round] * 1000)));
    }
    return Pause::end();
  }
};

struct Paths {
  static constexpr std::size_t side = 128;

  int id;

  static int farthest(const std::vector<char>& walls, std::size_t start) {
    std::vector<int> steps(side * side, -1);
    std::vector<std::size_t> queue{start};
    steps[start] = 0;
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const std::size_t cell = queue[head];
      for (const std::size_t next : {cell + 1, cell - 1, cell + side, cell - side}) {
        if (walls[next] != 0 || steps[next] >= 0) continue;
        steps[next] = steps[cell] + 1;
        queue.push_back(next);
      }
    }
    return steps[queue.back()];
  }

  Pause resume() const {
    std::vector<char> walls;
    for (std::size_t y = 0; y < side; ++y) {
      for (std::size_t x = 0; x < side; ++x)
        walls.push_back(hostSense(id) < 32 || x == 0 || y == 0 || x == side - 1 || y == side - 1 ? 1 : 0);
    }
    for (std::size_t round = 0; round < 200; ++round)
      hostPut(id, farthest(walls, (1 + round % 126) * side + 1 + static_cast<std::size_t>(hostSense(id) % 126)));
    return Pause::end();
  }
};

} // namespace bench
