export int count = 0; // expect error: a variable cannot be exported
export program p { } // expect error: a program cannot be exported
export void each(function<void(int)> f) { f(1); } // expect error: a function value cannot go to another module
export const int DIE = random(1, 6); // expect error: must be known when the file is compiled
