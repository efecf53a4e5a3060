.global int score
.extern void shake()
.function void helper() .end_function

.program p
  .local 1 int count
again:
again:             ; expect error: there is already a label 'again'
  goto agian       ; expect error: there is no label 'agian' in 'p'; did you mean 'again'?
  goto out         ; expect error: mark the place with 'out:'
  iload cuont      ; expect error: there is no local 'cuont'; did you mean 'count'?
  .end_local count
  iload count      ; expect error: there is no local 'count'; declare it with .local
  .end_local 1     ; expect error: this slot has no name to end
  gload scor       ; expect error: there is no global 'scor'; did you mean 'score'?
  call_host rumble ; expect error: there is no extern 'rumble'; declare it with .extern
  call helpr       ; expect error: there is no function 'helpr'; did you mean 'helper'?
  call p           ; expect error: it is a program, so start it with spawn
  call shake       ; expect error: it is an extern, so use call_host
  spawn nobody     ; expect error: there is no program 'nobody'; define it with .program
.end_program
