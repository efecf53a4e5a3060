; The healing spell in assembly: wizard 0 gains the average of its agility and wisdom.
.extern int getHealth(int wizard)
.extern int getWisdom(int wizard)
.extern int getAgility(int wizard)
.extern void setHealth(int wizard, int amount)

.program heal
  .trigger_on_init
  iconst_0                      ; whose health to set; it waits for the last call
  iconst_0
  call_host getHealth
  iconst_0
  call_host getAgility
  iconst_0
  call_host getWisdom
  iadd
  iconst_2
  idiv                          ; the average
  iadd                          ; the new health
  call_host setHealth
.end_program
