package shop;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Stands for an application that blocks. */
public final class Shop {

	private Shop() {
	}

	public static boolean price(CountDownLatch released) throws InterruptedException {
		return released.await(2, TimeUnit.MINUTES);
	}

}
