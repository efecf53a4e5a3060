.function void showInt(int n) iload n cast_inttostring print .end_function

.program p .trigger_on_init
  ldc_string "a" ldc_string "b" str_compare call showInt    ; expect: -1
  ldc_string "ab" ldc_string "ab" str_compare call showInt  ; expect: 0
  ldc_string "ab" ldc_string "a" str_compare call showInt   ; expect: 1
  ldc_string "é" ldc_string "z" str_compare call showInt    ; expect: 1
  ldc_string "rope" ldc_string "ro" str_starts call showInt ; expect: 1
  ldc_string "ro" ldc_string "rope" str_starts call showInt ; expect: 0
  ldc_string "rope" ldc_string "pe" str_ends call showInt   ; expect: 1
  ldc_string "rope" ldc_string "ro" str_ends call showInt   ; expect: 0
  ldc_string "" dup str_ends call showInt                   ; expect: 1
.end_program
