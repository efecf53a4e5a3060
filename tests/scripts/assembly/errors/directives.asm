nop                 ; expect error: 'nop' stands outside any routine
.trigger_on_init    ; expect error: stands outside any routine
.include "x"        ; expect error: there is no directive '.include'; the assembly reference lists them all
.cosnt int a = 1    ; expect error: did you mean '.const'?

.progam typo        ; expect error: did you mean '.program'?
  .trigger_on_init
  .trigger_never    ; expect error: this program already has a trigger
  nop
.end_progam         ; expect error: did you mean '.end_program'?

.function void f()
  .trigger_on_init  ; expect error: a function cannot have a trigger
.end_program        ; expect error: this is the wrong end; did you mean '.end_function'?

.no_lines           ; expect error: move it to the top

.program unfinished ; expect error: 'unfinished' never ends; add .end_program
  .source "chest.quest"
  nop               ; expect error: the first opcode after .source needs its line
