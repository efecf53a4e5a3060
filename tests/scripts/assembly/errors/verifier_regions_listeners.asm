; The runtime writes to a listener's queue at any time, so only the listener may touch it.

.program sharesSlot
  ldc_string "a" listen int[] 1 leave ldc_string "b" listen int[] 1 leave ; expect error: each listen needs a slot of its own
.end_program

.program usesParameter(int[] numbers)
  ldc_string "a" listen_once int[] 1 leave ; expect error: which is no parameter's
.end_program

.program readsQueue
  ldc_string "a" listen int[] 1 load int[] 1 pop leave ; expect error: so only hear and heard can use it
.end_program

.program withOperands
  iconst_1 ldc_string "a" listen int[] 1 leave pop ; expect error: listen needs only the event's name on the stack
.end_program

.program hearsOutside
  hear int[] 1 ; expect error: hear must stand directly inside a listen, and this is inside no region
.end_program

.program hearsOuter
  ldc_string "a" listen int[] 1 ldc_string "b" listen int[] 2 hear int[] 1 leave leave ; expect error: hear must name the variable of the listen around it
.end_program
