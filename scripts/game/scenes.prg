// Cutscenes and conversations.

import "effects.prg";

/// Takes the controls from the player for as long as `scene` runs.
void unhurried(function<void()> scene) {
  busy++;
  defer busy--;
  hero.velocity = vec2();
  scene();
}

/// Plays the scene until it ends or is skipped. What it makes as a child of its `set` goes with it.
void cutscene(function<void(entity)> scene) {
  unhurried(() => {
    entity set = panel(vec2(12, 0.75), vec2(24, 1.5), vec3(), opacity: 1);
    defer destroy(set);
    panel(vec2(12, 14), vec2(24, 2), vec3(), opacity: 1, parent: set);
    label(set, "E: skip", vec2(22.4, 0.75), GREY);
    race {
      scene(set);
      on ("act", Key key) if (key == Key.use) break;
    }
  });
}

void type(entity label, string text) {
  for (int shown = 0; shown < length(text) + 2; shown += 2) {
    label.text = substring(text, 0, shown);
    sleep(0);
  }
}

void caption(entity set, string text, vec3 tint = WHITE) {
  entity words = label(set, "", vec2(12, 14), tint);
  defer destroy(words);
  type(words, text);
  sleep(900 + length(text) * 30);
}

/// Shows what someone says, and gives the answer that the player picks.
int ask(string who, string text, string[] answers, int picked = 0) {
  float height = 2.9 + length(answers) * 0.5;
  float top = 14.6 - height;
  entity frame = panel(vec2(12, top + height / 2), vec2(19.1, height + 0.1), GOLD * 0.7, opacity: 1);
  defer destroy(frame);
  panel(frame.at, vec2(19, height), opacity: 1, parent: frame);
  label(frame, who, vec2(3, top + 0.35), GOLD, width: 18);
  branch type(label(frame, "", vec2(3, top + 0.95), width: 18), text);
  return choose(answers, vec2(3, top + 2.6), "act", picked);
}

/// One exchange of a conversation.
struct Line {
  string say;               // What the hero says to get here.
  string hear;              // What he hears then. If it is empty, the conversation is over.
  function<bool()> when;    // Without this, it can always be said.
  string learns;            // A fact that it makes known. Once that is known, it is not offered again.
  function<void()> then;
  Line[] replies;           // Without any, the conversation goes back to its first ones.
}

bool isOffered(Line line) { return !knows(line.learns) && (line.when == none || line.when()); }

void converse(string who, string greeting, Line[] topics) {
  Line line = Line(hear: greeting);
  while (line.hear != "") {
    Line[] offered = filter(length(line.replies) > 0 ? line.replies : topics, isOffered);
    line = offered[ask(who, line.hear, offered.transform((each) => each.say))];
    if (line.learns != "") learn(line.learns);
    if (line.then != none) line.then();
  }
}

void placePerson(string sprite, vec2 at, function<void()> talk) {
  spawn person(talk) for place(Look(sprite, glow: 2.5), Body(at, kind: "usable"));
}

program person(function<void()> talk) budget(2000) {
  while (true) {
    wait("used");
    unhurried(talk);
  }
}
