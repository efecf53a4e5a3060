struct Line { string text; Line[] replies; }

int count(Line line) {
  int total = 1;
  for (Line reply : line.replies) total += count(reply);
  return total;
}

program p trigger_on_init { // set budget: 0
  Line talk = Line("hi", [Line("yes"), Line("no", [Line("why")])]);
  push(talk.replies[1].replies, talk);
  print(count(talk));                                    // expect: 8
  print(talk.replies[1].replies[1].replies[0].text);     // expect: yes
}
