// Three single scripts of loops over lists, with the budget off. lists.lua and the C++ runner hold the same.
extern int sense(int id);
extern void put(int id, int value);

// Counts the primes below 100,000, a hundred times over.
program sieve(int id) {
  const int size = 100000;
  bool[] isPrime;
  for (int i = 0; i < size; i++) push(isPrime, true);
  for (int round = 0; round < 100; round++) {
    for (int i = 0; i < size; i++) isPrime[i] = true;
    int count = 0;
    for (int i = 2; i < size; i++) {
      if (!isPrime[i]) continue;
      count++;
      for (int multiple = i + i; multiple < size; multiple += i) isPrime[multiple] = false;
    }
    put(id, count + round);
  }
}

float[][] randomMatrix(int id, int size) {
  float[][] rows;
  for (int i = 0; i < size; i++) {
    float[] row;
    for (int j = 0; j < size; j++) push(row, sense(id) / 128.0);
    push(rows, row);
  }
  return rows;
}

float[][] multiply(float[][] a, float[][] b) {
  int size = length(a);
  float[][] product;
  for (float[] left : a) {
    float[] row;
    for (int j = 0; j < size; j++) {
      float sum = 0;
      for (int k = 0; k < size; k++) sum += left[k] * b[k][j];
      push(row, sum);
    }
    push(product, row);
  }
  return product;
}

// Multiplies matrices of 120 by 120, each a list of rows.
program matrix(int id) {
  for (int round = 0; round < 20; round++) {
    float[][] product = multiply(randomMatrix(id, 120), randomMatrix(id, 120));
    put(id, floor(product[round][119 - round] * 1000));
  }
}

const int SIDE = 128;

// The steps from `start` to the farthest cell that it can reach. The grid has a wall all round.
int farthest(bool[] walls, int start) {
  int[] steps;
  for (int i = 0; i < SIDE * SIDE; i++) push(steps, -1);
  int[] ways = [1, -1, SIDE, -SIDE];
  int[] queue = [start];
  steps[start] = 0;
  int cell = start;
  for (int head = 0; head < length(queue); head++) {
    cell = queue[head];
    for (int way : ways) {
      int next = cell + way;
      if (walls[next] || steps[next] >= 0) continue;
      steps[next] = steps[cell] + 1;
      push(queue, next);
    }
  }
  return steps[cell];
}

// Searches a grid by breadth, from many starts.
program paths(int id) {
  bool[] walls;
  for (int y = 0; y < SIDE; y++) {
    for (int x = 0; x < SIDE; x++) push(walls, sense(id) < 32 || x == 0 || y == 0 || x == SIDE - 1 || y == SIDE - 1);
  }
  for (int round = 0; round < 200; round++) put(id, farthest(walls, (1 + round % 126) * SIDE + 1 + sense(id) % 126));
}
