package dev.loopmonitor.termite.internal.sink;

/** Stands in for the thread of a shaded Netty: the same name in another package. */
class FastThreadLocalThread extends Thread {

	FastThreadLocalThread(Runnable task) {
		super(task);
	}

}
