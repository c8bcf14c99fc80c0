package dev.leastwise.engine.elimination;

/** An edge of a rooted join tree, between two atoms. */
record Edge(int parent, int child) {}
