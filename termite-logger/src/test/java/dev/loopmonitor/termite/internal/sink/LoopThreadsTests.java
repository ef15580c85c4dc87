package dev.loopmonitor.termite.internal.sink;

import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class LoopThreadsTests {

	@Test
	void knowsNettysThreads() throws Exception {
		assertThat(isLoop(io.netty.util.concurrent.FastThreadLocalThread::new)).isTrue();
	}

	@Test
	void knowsThoseOfAShadedNettyAndTheirSubclasses() throws Exception {
		assertThat(isLoop(FastThreadLocalThread::new)).isTrue();
		assertThat(isLoop((task) -> new FastThreadLocalThread(task) {
		})).isTrue();
	}

	@Test
	void otherThreadsMayWait() throws Exception {
		assertThat(isLoop(Thread::new)).isFalse();
		assertThat(isLoop(NoFastThreadLocalThread::new)).isFalse();
	}

	private static boolean isLoop(ThreadFactory threads) throws Exception {
		FutureTask<Boolean> answer = new FutureTask<>(LoopThreads::isCurrent);
		threads.newThread(answer).start();
		return answer.get(30, TimeUnit.SECONDS);
	}

	private static final class NoFastThreadLocalThread extends Thread {

		NoFastThreadLocalThread(Runnable task) {
			super(task);
		}

	}

}
