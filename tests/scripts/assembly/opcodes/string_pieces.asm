.function void show(string[] pieces) load string[] pieces ldc_string "|" str_join print .end_function
.function void showInt(int n) iload n cast_inttostring print .end_function

.program p .trigger_on_init
  ldc_string "a--b----c--" ldc_string "--" str_split call show    ; expect: a|b||c|
  ldc_string "tür" ldc_string "" str_split call show              ; expect: t|ü|r
  ldc_string "abc" ldc_string "x" str_split call show             ; expect: abc
  ldc_string "" ldc_string "x" str_split list_length call showInt ; expect: 1
  ldc_string "" ldc_string "" str_split list_length call showInt  ; expect: 0
  zero string[] ldc_string "|" str_join str_length call showInt   ; expect: 0
.end_program
