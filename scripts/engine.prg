// What the engine offers to scripts. The engine writes this file, so edits to it will be lost.

/// What a spell can look like.
enum Particles { sparkles, flames, bubbles, lightning, wind, shards }

/// What a spell can sound like.
enum Sound { chime, bang, hiss, thunder, whoosh, clang }

/// The agility of wizard 0 or 1.
extern int getAgility(int wizard);

/// The health of wizard 0 or 1.
extern int getHealth(int wizard);

/// The wisdom of wizard 0 or 1.
extern int getWisdom(int wizard);

/// Plays a sound.
extern void playSound(Sound sound);

/// Sets the agility of wizard 0 or 1.
extern void setAgility(int wizard, int amount);

/// Sets the health of wizard 0 or 1.
extern void setHealth(int wizard, int amount);

/// Sets the wisdom of wizard 0 or 1.
extern void setWisdom(int wizard, int amount);

/// Shows particles around the wizard who was last changed, or reached by a projectile.
extern void spawnParticles(Particles look);

/// Throws a projectile at wizard 0 or 1, waits 800 ms for it to arrive, and says whether it hit.
/// A wizard whose agility is then 20 or more dodges it. It does no harm by itself.
extern latent bool throwProjectile(int target, Particles look);
