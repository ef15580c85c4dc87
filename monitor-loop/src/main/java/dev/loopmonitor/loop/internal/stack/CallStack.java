package dev.loopmonitor.loop.internal.stack;

import dev.loopmonitor.loop.internal.stack.Frames.Kind;

/**
 * A stack being read, with whose code each frame is. Index 0 is the innermost frame.
 */
final class CallStack {

	private final StackTraceElement[] elements;

	private final Kind[] kinds;

	CallStack(StackTraceElement[] stack, Frames frames, KotlinFrames kotlin) {
		this.elements = stack.clone();
		this.kinds = new Kind[stack.length];
		for (int i = 0; i < stack.length; i++) {
			this.kinds[i] = frames.kindOf(stack[i].getClassName());
			if (this.kinds[i] == Kind.APPLICATION && KotlinFrames.isKotlin(stack[i])) {
				KotlinFrames.Located located = kotlin.locate(stack[i]);
				this.elements[i] = located.element();
				this.kinds[i] = located.kind();
			}
		}
	}

	int size() {
		return this.elements.length;
	}

	StackTraceElement element(int index) {
		return this.elements[index];
	}

	Kind kind(int index) {
		return this.kinds[index];
	}

	String type(int index) {
		return this.elements[index].getClassName();
	}

	String method(int index) {
		return this.elements[index].getMethodName();
	}

	boolean isGenerated(int index) {
		return Frames.isGenerated(type(index));
	}

}
