package dev.loopmonitor.netty41;

import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Iterator;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.source.SpanWriter;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Netty keeps the JDK's set of keys when it is denied {@code Unsafe}. */
class JdkKeySetTests {

	@Test
	void aKeyStartsASpanAndLeavesTheSelectorsSet() throws Exception {
		Pipe pipe = Pipe.open();
		try (LoopMonitor monitor = LoopMonitor.builder().build();
				Selector selector = Selector.open();
				Pipe.SinkChannel sink = pipe.sink();
				Pipe.SourceChannel source = pipe.source()) {
			SelectionKey key = source.configureBlocking(false).register(selector, SelectionKey.OP_READ);
			sink.write(ByteBuffer.allocate(1));
			assertThat(selector.select(30_000)).isOne();
			SpanWriter writer = monitor.source("group").newWriter("loop", "nio");
			Iterator<SelectionKey> keys = new TimedKeys(selector.selectedKeys(), null, writer).iterator();
			assertThat(keys.next()).isSameAs(key);
			keys.remove();
			writer.idle();
			assertThat(keys.hasNext()).isFalse();
			assertThat(selector.selectedKeys()).isEmpty();
			assertThat(monitor.snapshot().groups().get(0).histogram().stream().mapToLong(Bucket::count).sum()).isOne();
		}
	}

}
