import "shapes.prg";

const int TWO = 2;
int square(int n) { return n * n; }
int share(int gold, int heroes) { return gold / heroes; }
