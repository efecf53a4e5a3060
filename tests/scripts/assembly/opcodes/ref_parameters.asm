; A call pushes the result, and then the last value of each ref parameter.
.function float change(ref int number, ref string text, int amount)
  iload number iload amount iadd istore number
  aload text ldc_string "!" aadd astore text
  ldc_float 0.5 return_value
.end_function

.program p .trigger_on_init
  iconst_5 ldc_string "a" iconst_2 call change
  print                     ; expect: a!
  cast_inttostring print    ; expect: 7
  cast_tostring float print ; expect: 0.5
.end_program
