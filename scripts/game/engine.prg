// What the engine offers to scripts. The engine writes this file, so edits to it will be lost.

/// What the player can press.
enum Key { up, down, left, right, fire, dash, spell, use, item, menu }

/// What is drawn over what, from the bottom up.
enum Layer { ground, actors, effects, screen, menu }

enum Request { save, load, restart, quit }

/// Where a thing is, in tiles. It hears "touch" of the kind that it senses.
struct Body { vec2 at; vec2 velocity; float radius = 0.35; string kind; string senses; bool solid; }

/// How a thing is drawn. For text, size is the width of a line and the letters' scale.
struct Look { string sprite; string text; vec3 tint = vec3(1.0, 1.0, 1.0); float opacity = 1.0; vec2 size = vec2(1.0, 1.0); float angle; float glow; Layer layer = Layer.actors; bool centered = true; }

/// Sent to a solid thing that senses something, whenever a wall stops it.
event bump();

/// A key has gone down.
event press(Key key);

/// Sent to a thing when it begins to overlap one that it senses.
event touch(entity other);

extern property float angle(entity thing);

extern property vec2 at(entity thing);

extern property float glow(entity thing);

extern property string kind(entity thing);

extern property float opacity(entity thing);

extern property string senses(entity thing);

extern property vec2 size(entity thing);

extern property string sprite(entity thing);

extern property string text(entity thing);

extern property vec3 tint(entity thing);

extern property vec2 velocity(entity thing);

/// Whether no wall is between the points.
extern bool canSee(vec2 from, vec2 to);

/// A new thing, or none if its parent is gone.
extern entity create(entity parent, Look look, Body body);

/// Destroys it and its children, and stops their scripts.
extern void destroy(entity thing);

/// All things of that kind.
extern entity[] everyOne(string kind);

extern bool exists(entity thing);

/// Stops all movement, and all other modules. Mods cannot call it.
extern void freezeOthers(bool frozen);

extern bool held(Key key);

/// The nearest thing of that kind, or none.
extern entity nearest(string kind, vec2 point);

/// It is done when this frame is over. Mods cannot call it.
extern void request(Request wanted);

extern void setAmbient(vec3 light);

/// Makes it move, and its scripts run, so many times as fast.
extern void setPace(entity thing, float pace);

extern void setShake(vec2 offset);

/// The screen is 24 tiles wide and 15 high.
extern void setTile(vec2 point, string sprite, bool solid);

/// Walks round walls. Gives false if there is no way.
extern latent bool walkTo(entity who, vec2 goal, float speed);
