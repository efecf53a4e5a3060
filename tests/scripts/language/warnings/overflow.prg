const int DAY = 24 * 60 * 60 * 1000;
const float WIDE_DAY = DAY;
const int YEAR = 365 * DAY;              // expect warning: this is 31536000000, which does not fit in an int
enum Size { huge = 2000000000 }

void overflows(int n) {
  const int MOST = 2147483647;
  sleep(30*24*60*60*1000);               // expect warning: this is 2592000000, which does not fit in an int, and wraps around to -1702967296
  sleep(30 * DAY * n);                   // expect warning: this is 2592000000
  print(MOST + 1 + 1);                   // expect warning: this is 2147483648
  print(-MOST - 2);                      // expect warning: this is -2147483649
  print(-(-MOST - 1));                   // expect warning: this is 2147483648
  print(abs(~MOST));                     // expect warning: this is 2147483648
  print(~MOST / -1);                     // expect warning: this is 2147483648
  print(Size.huge * 2);                  // expect warning: this is 4000000000
  print(1024 << 30);                     // expect warning: this is 1099511627776
  print(1 << 32);                        // expect warning: an int has 32 bits, so this shifts by 0, not by 32
  print((int)(30 * WIDE_DAY));           // expect warning: this is 2592000000, which does not fit in an int, and becomes 2147483647
  sleep(round(3e9));                     // expect warning: and becomes 2147483647
  print(1e308 * 10);                     // expect warning: this is too large for a float
}

void fits(int n) {
  int most = 2147483647;
  print([24 * DAY, YEAR * 2, 1 << 31, 0xFF << 24, -1 << 4, 0xFFFFFFFF + 1, -2147483647 - 1, most + 1, n * DAY]);
  print([30 * WIDE_DAY, 30.0 * DAY, 1.0 / 0]);
  print("" + 2147483647 + 1);
}
