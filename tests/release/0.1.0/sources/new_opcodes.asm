; Runs each opcode from 47 to 121. old_opcodes.asm has the others.

.extern int heavy(int n)
.global int score = 10
.global float scale = 0.5
.global bool open = true
.const string TITLE = "opcodes"
.global int[][] grid = call firstGrid

.function int[][] firstGrid()
  iconst_1 iconst_2 list_new int[] 2  list_new int[][] 1  return_value
.end_function

.function void say(string text)
  aload text print
.end_function

.program ints
  .trigger_on_init
  .local 1 int n
  iinc n -12
  iload n ldc_int 10 iand  iload n iconst_3 ior  iload n iconst_5 ixor  iload n inot
  iload n ldc_int 33 ishl  iload n iconst_2 ishr  iload n iabs  iload n iconst_1 imin  iload n iconst_1 imax
  list_new int[] 9  cast_tostring int[]  call say
  gload score iconst_1 iadd gstore score
  iconst_5 update imul global score  ldc_string " became " gload score concat 3 print
  iconst_1 ldc_int 1000 irandom  ldc_string " " frandom  ldc_string " " time  concat 5 print
  iconst_4 call_host heavy cast_tostring int print
  gload open cast_tostring bool  gload TITLE  concat 2 print
.end_program

.program floats
  .trigger_on_init
  .local 1 float x
  ldc_float -2.5 store float x
  load float x gload scale fadd  load float x gload scale fsub  load float x gload scale fmul
  load float x zero float fdiv  load float x ldc_float 2 frem  load float x fneg  load float x fabs
  load float x ldc_float nan fmin  load float x gload scale fmax
  load float x ffloor  load float x fceil  load float x fround  load float x fsqrt
  load float x fsin  load float x fcos  load float x gload scale fatan2
  iconst_3 cast_inttofloat  ldc_string "1e3 m" cast_stringtofloat  ldc_float nan_0x7ff8000000000001
  list_new float[] 19  cast_tostring float[] print
  load float x cast_floattoint cast_inttostring print
.end_program

; Names the jumps that are not taken.
.function void compare(float a, float b)
  .local 3 string text
  load float a load float b if_fcmpeq l1   ldc_string "eq " update aadd string text pop
l1: load float a load float b if_fcmpne l2   ldc_string "ne " update aadd string text pop
l2: load float a load float b if_fcmplt l3   ldc_string "lt " update aadd string text pop
l3: load float a load float b if_fcmple l4   ldc_string "le " update aadd string text pop
l4: load float a load float b if_fcmpgt l5   ldc_string "gt " update aadd string text pop
l5: load float a load float b if_fcmpge l6   ldc_string "ge " update aadd string text pop
l6: load float a load float b if_fcmpnlt l7  ldc_string "nlt " update aadd string text pop
l7: load float a load float b if_fcmpnle l8  ldc_string "nle " update aadd string text pop
l8: load float a load float b if_fcmpngt l9  ldc_string "ngt " update aadd string text pop
l9: load float a load float b if_fcmpnge l10 ldc_string "nge " update aadd string text pop
l10: aload text ldc_string "fell through" aadd print
.end_function

.program jumps
  .trigger_on_init
  ldc_float 1 ldc_float 2 call compare
  ldc_float 2 ldc_float 2 call compare
  ldc_float nan ldc_float 2 call compare
  zero entity zero entity if_unequal end
  gload grid zero int[][] if_equal end
  ldc_string "compared" print
end:
.end_program

.program texts
  .trigger_on_init
  .local 1 string text
  ldc_string "Zoë's 🔥" astore text
  aload text str_length  aload text iconst_2 iconst_3 str_substring  aload text ldc_string "🔥" str_find
  concat 3 print
.end_program

.program lists
  .trigger_on_init
  .local 1 int[][] copy
  gload grid store int[][] copy
  iconst_0 iconst_3 list_push global grid 1
  iconst_0 zero int[] list_insert int[][] copy
  iconst_1 iconst_0 ldc_int 20 set int[][] copy 2
  iconst_0 iconst_1 iconst_5 update iadd global grid 2
  iconst_0 list_pop global grid 1
  iconst_1 iconst_1 list_remove int[][] copy 1
  load int[][] copy list_length
  gload grid iconst_0 list_get ldc_int 7 list_contains
  gload grid load int[][] copy list_join cast_tostring int[][]
  concat 6 print
.end_program

.program listener(string word, float[] numbers)
  .trigger_on "news"
  aload word  load float[] numbers cast_tostring float[]  concat 2 print
.end_program

.program crier(int delay)
  iload delay sleep
  ldc_string "news" ldc_string "extra " ldc_float 0.25 list_new float[] 1 emit 2
  ldc_int 50 sleep
  return
.end_program

.program tasks
  .trigger_on_init
  .local 1 task first
  .local 2 task second
  ldc_int 60 spawn crier store task first
  ldc_int 9000 spawn crier store task second
  ldc_string "news" wait
  load task second task_stop
  load task first task_running  load task second task_running  concat 2 print
  load task first task_join
  .source "quest.txt"
  iconst_1 @7 iconst_0 idiv @8
.end_program
