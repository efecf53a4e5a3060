.global int a
.const int a = 1             ; expect error: there is already a global 'a'
.global int[] b = 1          ; expect error: has no literal
.global bool c = yes         ; expect error: expected a bool, not 'yes'; write true or false
.global int d = call nothing ; expect error: there is no function 'nothing'
.extern void e()
.extern void e()             ; expect error: there is already an extern 'e'
.extern void f(int a b)      ; expect error: expected ')', not 'b'
.constant bool 1             ; expect error: a constant cannot have this type
.function g(X)V              ; expect error: only the letters I, B and S
.end_function
.function g()V               ; expect error: there is already a function 'g'
.end_function
.program p .end_program
.program p                   ; expect error: there is already a program 'p'
.end_program
