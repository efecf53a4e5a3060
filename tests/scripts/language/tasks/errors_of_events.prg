event hit(entity by, int damage);
event hit(int damage); // expect error: make the two agree

program p(string name) trigger_on("hit") { // expect error: the event's 'by' is an entity, but this is a string
  emit("hit", owner()); // expect error: carries 2 values, not 1
  send(owner(), "hit", owner(), name); // expect error: the event's 'damage' is an int
  send("hit", 1); // expect error: takes the entity first
  wait("hit", 3); // expect error: puts the event's values into variables
  wait(hit); // expect error: stands in quotes
  on ("hit", entity by, float damage, int more) {} // expect error: has no value for this
}
