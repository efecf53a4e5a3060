.function int twice(int n) iload n dup iadd ireturn .end_function
.function int times(int n, int factor) iload n iload factor imul ireturn .end_function

.program p .trigger_on_init
  iconst_4 function_new function(int, int) twice call_value cast_inttostring print ; expect: 8
  iconst_3 istore 1
  iload 1 function_new function(int, int) times store function(int, int) 2
  iconst_0 istore 1
  iconst_5 load function(int, int) 2 call_value cast_inttostring print             ; expect: 15
  load function(int, int) 2 cast_tostring function(int, int) print                 ; expect: times
  zero function(int, int) cast_tostring function(int, int) print                   ; expect: none
  iconst_1 zero function(int, int) call_value pop                                  ; expect fault: is none
.end_program
