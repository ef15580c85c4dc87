package dev.loopmonitor.loop.internal.stack;

import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.internal.stack.Frames.Owner;

/** Shortens a stack to the lines that a reader needs. */
final class Folding {

	private static final int MAX_LINES = 40;

	/** How many frames are kept at each end of a long run of library frames. */
	private static final int LIBRARY_ENDS = 4;

	private static final int APPLICATION_ENDS = 8;

	private Folding() {
	}

	static List<String> fold(StackTraceElement[] stack, Owner[] owners) {
		List<String> lines = new ArrayList<>();
		int from = 0;
		while (from < stack.length && lines.size() < MAX_LINES) {
			Owner kind = kind(owners[from]);
			int to = from + 1;
			while (to < stack.length && kind(owners[to]) == kind) {
				to++;
			}
			switch (kind) {
				case PLUMBING -> add(lines, stack, from, to, (from == 0) ? 2 : 0, 0, "Reactor, Netty and reflection");
				case APPLICATION -> add(lines, stack, from, to, APPLICATION_ENDS, APPLICATION_ENDS, "application");
				default -> add(lines, stack, from, to, LIBRARY_ENDS, LIBRARY_ENDS, "library");
			}
			from = to;
		}
		if (from < stack.length) {
			lines.add("... " + (stack.length - from) + " more");
		}
		return List.copyOf(lines);
	}

	private static Owner kind(Owner owner) {
		return (owner == Owner.JDK) ? Owner.LIBRARY : owner;
	}

	private static void add(List<String> lines, StackTraceElement[] stack, int from, int to, int head, int tail,
			String what) {
		int hidden = to - from - head - tail;
		for (int i = from; i < to; i++) {
			if (hidden <= 0 || i < from + head || i >= to - tail) {
				lines.add(Frames.text(stack[i]));
			}
			else if (i == from + head) {
				lines.add(("... " + hidden + ((hidden == 1) ? " frame of " : " frames of ") + what + " code").intern());
			}
		}
	}

}
