extern int notInTheEngine(int n);        // expect error: notInTheEngine
program p trigger_on_init { print(notInTheEngine(1)); }
