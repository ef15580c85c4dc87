package dev.loopmonitor.loop.internal.profile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.stall.Cause;

/** Time by stack, in the text format of flame graphs. Guarded by the history. */
final class CollapsedStacks {

	/** Beyond this many stacks, a new one is cut to its hot spot's line. */
	private static final int MAX_WHOLE = 96;

	private static final int MAX_CUT = 96;

	private static final Pattern FOLDED = Pattern.compile("\\.\\.\\. \\d+ (?:frames? of (.*) code|more)");

	private final Map<Stack, Long> nanos = new HashMap<>();

	private final List<Stack> whole = new ArrayList<>();

	private final StackMethods methods;

	CollapsedStacks(StackMethods methods) {
		this.methods = methods;
	}

	/** Returns false if the stack had to be cut or left out. */
	boolean add(ProfileShare share) {
		Stack stack = Stack.of(share.stack(), share.culprit().cause());
		boolean room = this.nanos.containsKey(stack) || admit(stack);
		Stack kept = room ? stack : Stack.of(List.of(share.site().frame()), stack.cause);
		if (room || this.nanos.size() - this.whole.size() < MAX_CUT || this.nanos.containsKey(kept)) {
			this.nanos.merge(kept, share.nanos(), Long::sum);
		}
		return room;
	}

	private boolean admit(Stack stack) {
		return this.whole.size() < MAX_WHOLE && this.methods.keep(stack.methods) && this.whole.add(stack);
	}

	/** Makes room for other methods, once this has left the window. */
	void release() {
		this.whole.forEach((stack) -> this.methods.release(stack.methods));
	}

	/**
	 * Writes a line for each stack, with its milliseconds, and one for the rest of the
	 * busy time.
	 */
	static String text(List<CollapsedStacks> parts, LoopTime time) {
		Map<Stack, Long> stacks = new HashMap<>();
		parts.forEach((part) -> part.nanos.forEach((stack, nanos) -> stacks.merge(stack, nanos, Long::sum)));
		Map<String, Long> lines = new TreeMap<>();
		stacks.forEach((stack, nanos) -> lines.merge(stack.line(), nanos, Long::sum));
		long starved = time.measured() ? time.starved() : 0;
		lines.put("[unattributed]",
				time.busy() - time.gc() - starved - lines.values().stream().mapToLong(Long::longValue).sum());
		lines.put("[collection]", time.gc());
		lines.put("[waiting for a CPU]", starved);
		StringBuilder text = new StringBuilder();
		lines.forEach((line, nanos) -> {
			long millis = Math.round(nanos / 1e6);
			if (millis > 0) {
				text.append(line).append(' ').append(millis).append('\n');
			}
		});
		return text.toString();
	}

	private record Stack(List<String> methods, Cause cause) {

		static Stack of(List<String> frames, Cause cause) {
			return new Stack(frames.stream().map(Stack::method).toList(), cause);
		}

		/**
		 * Leaves out line numbers and counts of folded frames, so that like stacks merge.
		 */
		private static String method(String frame) {
			Matcher folded = frame.startsWith("...") ? FOLDED.matcher(frame) : null;
			String name = (folded != null && folded.matches())
					? "[" + Objects.requireNonNullElse(folded.group(1), "more") + "]"
					: frame.substring(0, Math.max(0, frame.lastIndexOf('(')));
			// Stacks mostly repeat each other's methods.
			return name.intern();
		}

		String line() {
			StringBuilder line = new StringBuilder();
			for (int i = this.methods.size() - 1; i >= 0; i--) {
				line.append(Text.printable(this.methods.get(i)).replace(';', ',')).append(';');
			}
			return line.append('[').append(this.cause.label()).append(']').toString();
		}

	}

}
