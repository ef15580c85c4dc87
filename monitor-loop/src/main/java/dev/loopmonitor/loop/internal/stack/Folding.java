package dev.loopmonitor.loop.internal.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import dev.loopmonitor.loop.internal.stack.Frames.Kind;
import dev.loopmonitor.loop.internal.stack.Frames.Owner;
import dev.loopmonitor.loop.internal.stack.PassThrough.Role;

/** Shortens a stack to the lines that a reader needs. */
final class Folding {

	private static final int MAX_LINES = 40;

	/** How many frames are kept at each end of a long run of library frames. */
	private static final int LIBRARY_ENDS = 4;

	private static final int APPLICATION_ENDS = 8;

	/** How many frames are kept at the top, whoever's they are. */
	private static final int TOP = 2;

	/** How many frames of Reactor or Netty are kept when the work is theirs. */
	private static final int OWN_WORK = 8;

	/** How many frames are kept of the code that needed a class. */
	private static final int LOADING_CALLERS = 4;

	private final CallStack stack;

	private final PassThrough passThrough;

	private final boolean[] kept;

	private final List<String> lines = new ArrayList<>();

	private Folding(CallStack stack, PassThrough passThrough) {
		this.stack = stack;
		this.passThrough = passThrough;
		this.kept = new boolean[stack.size()];
	}

	static List<String> fold(CallStack stack, PassThrough passThrough, List<Site> sites) {
		Folding folding = new Folding(stack, passThrough);
		folding.keepWhereTheTimeWent(sites);
		return folding.fold();
	}

	private void keepWhereTheTimeWent(List<Site> sites) {
		keep(0, TOP);
		int first = 0;
		while (first < this.stack.size() && isHelperOfDispatcher(first)) {
			first++;
		}
		if (first < this.stack.size() && this.stack.kind(first) == Kind.DISPATCHER) {
			keep(first, OWN_WORK);
		}
		for (int i = 0; i < this.stack.size(); i++) {
			if (Frames.isClassLoading(this.stack.element(i)) && i + 1 < this.stack.size()) {
				int caller = i;
				while (caller + 1 < this.stack.size() && this.stack.kind(caller) == Kind.JDK) {
					caller++;
				}
				if (this.stack.kind(caller) == Kind.DISPATCHER) {
					keep(caller, LOADING_CALLERS);
				}
			}
			for (Site site : sites) {
				this.kept[i] |= site.element().equals(this.stack.element(i));
			}
		}
	}

	private boolean isHelperOfDispatcher(int index) {
		return switch (this.stack.kind(index)) {
			case JDK, INDIRECTION -> true;
			case LIBRARY -> this.stack.type(index).startsWith("io.netty.");
			default -> false;
		};
	}

	private void keep(int from, int count) {
		Arrays.fill(this.kept, from, Math.min(this.kept.length, from + count), true);
	}

	private List<String> fold() {
		int from = 0;
		while (from < this.stack.size() && this.lines.size() < MAX_LINES) {
			Owner owner = ownerOf(from);
			int to = from + 1;
			while (to < this.stack.size() && ownerOf(to) == owner) {
				to++;
			}
			switch (owner) {
				case PLUMBING -> add(from, to, 0,
						passesOn(from, to) ? "Reactor, Netty and pass-through" : "Reactor, Netty and reflection");
				case APPLICATION -> add(from, to, APPLICATION_ENDS, "application");
				default -> add(from, to, LIBRARY_ENDS, "library");
			}
			from = to;
		}
		if (from < this.stack.size()) {
			this.lines.add("... " + (this.stack.size() - from) + " more");
		}
		return List.copyOf(this.lines);
	}

	private Owner ownerOf(int index) {
		Owner owner = this.stack.kind(index).owner;
		if (owner == Owner.JDK) {
			return Owner.LIBRARY;
		}
		return (this.passThrough.roleOf(index) == Role.PASSES_ON) ? Owner.PLUMBING : owner;
	}

	private boolean passesOn(int from, int to) {
		for (int i = from; i < to; i++) {
			if (this.stack.kind(i).owner != Owner.PLUMBING) {
				return true;
			}
		}
		return false;
	}

	private void add(int from, int to, int ends, String what) {
		int hidden = 0;
		for (int i = from; i < to; i++) {
			// A recursion repeats its site, which must not undo the limit.
			if (i < from + ends || i >= to - ends || (this.kept[i] && ends == 0 && this.lines.size() < MAX_LINES)) {
				addHidden(hidden, what);
				hidden = 0;
				this.lines.add(Frames.text(this.stack.element(i)));
			}
			else {
				hidden++;
			}
		}
		addHidden(hidden, what);
	}

	private void addHidden(int count, String what) {
		if (count > 0) {
			this.lines.add(("... " + count + ((count == 1) ? " frame of " : " frames of ") + what + " code").intern());
		}
	}

}
