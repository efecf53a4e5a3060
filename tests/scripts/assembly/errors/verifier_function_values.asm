.function int times(int n, int factor) iload n iload factor imul ireturn .end_function
.function void change(ref int n) .end_function

.program notAFunction
  function_new int times ; expect error: function_new needs a function type, not int
.end_program

.program result
  function_new function(float, int) times ; expect error: 'times' cannot be
.end_program

.program parameters
  function_new function(int, string) times ; expect error: 'times' cannot be
.end_program

.program byReference
  function_new function(void, int) change ; expect error: have none that is ref
.end_program

.program noCapture
  function_new function(int, int) times ; expect error: function_new needs 1 value on the stack
.end_program

.program capture
  zero float function_new function(int, int) times ; expect error: function_new needs an int
.end_program

.program callingInt
  iconst_1 call_value ; expect error: call_value needs a function value
.end_program

.program noArgument
  zero function(int, int) call_value ; expect error: call_value needs 2 values on the stack
.end_program

.program argument
  zero string zero function(int, int) call_value ; expect error: call_value needs an int
.end_program
