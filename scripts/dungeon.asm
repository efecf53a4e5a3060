; The dungeon of the demo. The engine moves the hero and fires the triggers; all else happens here.

.function void say(string text)
  aload text
  iconst_2                      ; the player's variable 2 shows its name as a line
  iconst_0
  setint_ply
.end_function

.function void pose(string model, int pose)
  aload model
  iconst_0
  iload pose
  setint_mdl
.end_function

.program welcome
  .trigger_on_init
  ldc_string "Torches gutter along a cold corridor."
  call say
.end_program

; One template for every torch: each flares up by a random amount, and fades at its own pace.
.program torch(int number)
  .local 2 int brightness
flare:
  ldc_int 130
  ldc_int 255
  irandom
  istore brightness
fade:
  ldc_string "torch"
  iload number
  iload brightness
  setint_light

  iload number                  ; sleep for 40 + number * 37 % 70 milliseconds
  ldc_int 37
  imul
  ldc_int 70
  irem
  ldc_int 40
  iadd
  sleep

  iinc brightness -16
  iload brightness
  ldc_int 30
  if_icmpgt fade
  goto flare
.end_program

.program trap
  .trigger_on_collide "spike trap"
  .local 1 int shake
  ldc_string "Spikes shoot out of the floor!"
  call say
  ldc_string "spikes"
  iconst_1
  call pose
  ldc_string ""
  iconst_0                      ; the player's health
  ldc_int 65
  setint_ply

  iconst_3
  istore shake
swing:                          ; the camera swings by 3, -2, 1, 0
  ldc_string "main"
  iconst_0
  iload shake
  setint_cam
  iload shake
  ifeq calm
  ldc_int 120
  sleep
  iload shake
  ldc_int -3
  imul
  iconst_4
  idiv
  istore shake
  goto swing
calm:
  ldc_int 500
  sleep
  ldc_string "spikes"
  iconst_0
  call pose
.end_program

.program key
  .trigger_on_pickup "key"
  ldc_string "You pick up a brass key."
  call say
  ldc_string "key"
  iconst_1                      ; taken
  call pose
  ldc_string ""
  iconst_1                      ; the player's score
  ldc_int 250
  setint_ply

  ldc_string "sparkle"
  iconst_0
  iconst_1
  setint_particle
  ldc_int 1200
  sleep
  ldc_string "sparkle"
  iconst_0
  iconst_0
  setint_particle
.end_program

; The first click starts this program. It parks, so the second click wakes it and starts no other.
.program door
  .trigger_on_click "door"
  .local 1 int height
  ldc_string "The key turns, but the door is stuck. It wants a second push."
  call say
  sleep_trig

  ldc_string "The door grinds open."
  call say
rise:
  iinc height 1
  ldc_string "door"
  iload height
  call pose
  ldc_int 250
  sleep
  iload height
  iconst_3
  if_icmplt rise
.end_program

; This never sleeps and never ends. It gets its 128 opcodes in each frame, and no more.
.program runaway
forever:
  goto forever
.end_program
