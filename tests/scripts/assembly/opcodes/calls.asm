.function int factorial(int n)
  iload n ifne more
  iconst_1 ireturn
more:
  iload n  iload n iconst_1 isub call factorial  imul ireturn
.end_function

.function repeat(IS)S
  goto test
again:
  aload 3 aload 1 aadd astore 3
  iinc 2 -1
test:
  iload 2 ifne again
  aload 3 areturn
.end_function

.function float half(float x) load float x ldc_float 2 fdiv return_value .end_function
.function void early() return  ldc_string "not reached" print .end_function

.program p
  .trigger_on_init
  iconst_5 call factorial concat 1 print      ; expect: 120
  ldc_string "ab" iconst_3 call repeat print  ; expect: ababab
  ldc_string "c" iconst_1 call repeat print   ; expect: c
  ldc_float 3 call half concat 1 print        ; expect: 1.5
  ldc_string "kept" call early print          ; expect: kept
  return
  ldc_string "not reached" print
.end_program
