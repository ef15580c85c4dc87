package shop;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

import reactor.netty.resources.LoopResources;

import org.springframework.stereotype.Component;

/** Lets a test decide when a planted fault ends. */
@Component
public class Gates implements AutoCloseable {

	/** For the tests' own clients, which must not share the loops that they stall. */
	public final LoopResources clientLoops = LoopResources.create("client", 1, true);

	private volatile CountDownLatch gate = new CountDownLatch(1);

	public void await() {
		try {
			this.gate.await(3, TimeUnit.MINUTES);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	BooleanSupplier isReleased() {
		CountDownLatch gate = this.gate;
		return () -> gate.getCount() == 0;
	}

	public void release() {
		CountDownLatch gate = this.gate;
		this.gate = new CountDownLatch(1);

		gate.countDown();
	}

	@Override
	public void close() {
		release();
		this.clientLoops.dispose();
	}

}
