; Runs each of the 47 classic opcodes, in the classic syntax.

.function show(I)V
  ldc_string "int" iconst_0 iload 1 setint_mdl
.end_function

.function say(S)V
  aload 1 iconst_0 iconst_0 setint_ply
  return
.end_function

.function twice(I)I
  iload 1 dup iadd ireturn
.end_function

.function join(IS)S
  aload 1 iload 2 cast_inttostring aadd areturn
.end_function

; One digit for each comparison that holds.
.function compare(II)V
  ldc_string "holds " astore 3
  iload 1 iload 2 if_icmpne a  aload 3 iconst_0 call join astore 3
a: iload 1 iload 2 if_icmpeq b  aload 3 iconst_1 call join astore 3
b: iload 1 iload 2 if_icmpge c  aload 3 iconst_2 call join astore 3
c: iload 1 iload 2 if_icmpgt d  aload 3 iconst_3 call join astore 3
d: iload 1 iload 2 if_icmple e  aload 3 iconst_4 call join astore 3
e: iload 1 iload 2 if_icmplt f  aload 3 iconst_5 call join astore 3
f: aload 3 call say
.end_function

.program sums
  .trigger_on_init
  nop
  ldc_int 17 iconst_5 imul ineg call show
  ldc_int -17 iconst_5 irem call show
  ldc_int -17 iconst_5 idiv call show
  ldc_int -2147483648 iconst_1 isub call twice call show
  iconst_1 iconst_2 pop cast_booltostring call say
  ldc_string "42 gold" cast_stringtoint call show
  ldc_int 40 sleep
  ldc_string "sparks" iconst_1 iconst_2 setint_particle
  ldc_string "lamp" iconst_3 iconst_4 setint_light
  ldc_string "eye" iconst_5 iconst_0 setint_cam
.end_program

.program jumps
  .trigger_on_init
  iconst_3 istore 1
again:
  iload 1 ifeq texts
  iload 1 iconst_2 call compare
  iload 1 iconst_1 isub istore 1
  goto again
texts:
  ldc_string "a" ldc_string "b" if_acmpeq wrong
  ldc_string "a" ldc_string "a" if_acmpne wrong
  iconst_1 ifne right
wrong:
  ldc_string "wrong" call say
right:
  ldc_string "right" call say
.end_program

.program door
  .trigger_on_click "door"
  ldc_string "opens" call say
  sleep_trig
  ldc_string "closes" call say
.end_program
