.function void nap(string text) ldc_int 20 sleep aload text print .end_function

.program p .trigger_on_init
  ldc_string "awake" function_new function(void) nap
  call_value              ; expect in frame 2: awake
  ldc_string "back" print ; expect in frame 2: back
.end_program
