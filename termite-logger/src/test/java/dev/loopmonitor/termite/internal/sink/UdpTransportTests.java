package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.support.HostAddress;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class UdpTransportTests {

	@Test
	void aFailingLookUpLosesNothingOnceTheHostIsKnown() throws IOException {
		AtomicInteger lookUps = new AtomicInteger();
		AtomicLong nanos = new AtomicLong();
		try (DatagramSocket syslog = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
			syslog.setSoTimeout(20_000);
			UdpTransport link = new UdpTransport(new HostAddress("logs.invalid", syslog.getLocalPort(), (host) -> {
				if (lookUps.incrementAndGet() > 1) {
					throw new UnknownHostException(host);
				}
				return InetAddress.getLoopbackAddress();
			}, nanos::get));
			for (byte minute = 1; minute <= 3; minute++) {
				link.send(ByteBuffer.wrap(new byte[] { minute }));
				link.close();
				DatagramPacket packet = new DatagramPacket(new byte[1], 1);
				syslog.receive(packet);
				assertThat(packet.getData()).containsExactly(minute);
				nanos.addAndGet(TimeUnit.MINUTES.toNanos(1));
			}
			assertThat(lookUps).hasValue(3);
		}
	}

}
