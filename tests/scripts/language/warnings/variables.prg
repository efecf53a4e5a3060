void unused(int parameter) {
  int idle;                              // expect warning: the variable 'idle' is never used
  int onlySet;                           // expect warning: the variable 'onlySet' is never used
  onlySet = 1;
  int _meant;
}

void hiding(int n) {
  int n = 2;                             // expect warning: this hides the parameter 'n'
  print(n);
}

void lingering() {
  for (int i = 0; i < 2; i++) {
    for (int i = 0; i < 5; i++) {}
    print(i);                            // expect warning: this is the 'i' from line 15, which stays visible here; C would mean the one from line 14
  }
}

void addOne(int[] list) {                // expect warning: 'list' is a copy, so changing it does not change the caller's; put 'ref' before its type
  push(list, 1);
}

void doubleAll(int[] list) {
  for (int item : list) item *= 2;       // expect warning: 'item' is a copy, so changing it does not change the list
  for (int item : list) {
    item *= 2;
    print(item);
  }
}
