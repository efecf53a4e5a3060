void first() {
  if (true) {                            // expect error: this '{' is never closed
    print(1);
  print(2);
}

program second trigger_on_init {
  first(1);                              // expect error: 'first' takes 0 values, not 1; it is 'void first()'
}

void third(int n                         // expect error: the file ends where ')' after the parameters should come
