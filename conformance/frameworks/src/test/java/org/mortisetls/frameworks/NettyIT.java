package org.mortisetls.frameworks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.FixedLengthFrameDecoder;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.core.handshake.ConnectionInfo;
import org.mortisetls.interop.harness.Loopback;
import org.mortisetls.interop.harness.Program;
import org.mortisetls.interop.harness.Report;
import org.mortisetls.jsse.Jsse;

/** Netty in both roles against Go, with delegated tasks on the event loop and off it. */
class NettyIT {
  private static final int SIZE = 300_000;
  private static final ApplicationProtocolConfig ALPN =
      new ApplicationProtocolConfig(
          ApplicationProtocolConfig.Protocol.ALPN,
          ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
          ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
          "echo");

  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
  private final ExecutorService tasks = Executors.newSingleThreadExecutor();
  private final Site site;

  NettyIT(@TempDir Path folder) throws IOException {
    site = new Site(folder);
  }

  @AfterEach
  void stopThreads() {
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    tasks.shutdown();
  }

  private Executor executor(boolean offLoop) {
    return offLoop ? tasks : Runnable::run;
  }

  private SslContext context(SslContextBuilder builder) throws SSLException {
    return Recipes.netty(
        builder.trustManager(site.authority.certificate()).applicationProtocolConfig(ALPN));
  }

  @ParameterizedTest
  @CsvSource({"0x0304, false", "0x0304, true", "0x0303, false", "0x0303, true"})
  void aClientHasItsDataEchoed(int version, boolean offLoop) throws Exception {
    SslContext tls =
        context(
            SslContextBuilder.forClient().keyManager(site.client.jcaKey(), site.client.chain()));
    byte[] data = new byte[SIZE];
    new Random(1).nextBytes(data);
    var echo = new CompletableFuture<byte[]>();
    try (Program go =
        site.goServer("--ca", site.rootFile, "--alpn", "echo", "--version", version)) {
      int port = Report.port(go);
      Channel channel =
          new Bootstrap()
              .group(loops)
              .channel(NioSocketChannel.class)
              .handler(
                  new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel fresh) {
                      fresh
                          .pipeline()
                          .addLast(
                              tls.newHandler(fresh.alloc(), "localhost", port, executor(offLoop)),
                              new FixedLengthFrameDecoder(SIZE),
                              new Collector(echo));
                    }
                  })
              .connect(Loopback.HOST, port)
              .sync()
              .channel();
      channel.writeAndFlush(Unpooled.wrappedBuffer(data)).sync();
      assertArrayEquals(data, echo.get(1, TimeUnit.MINUTES));
      SslHandler handler = channel.pipeline().get(SslHandler.class);
      assertEquals("echo", handler.applicationProtocol());
      assertEquals(
          version, Jsse.info(handler.engine().getSession()).orElseThrow().version().code());
      channel.close().sync();
      Report report = Report.next(go);
      assertEquals(SIZE, report.number("echoed"));
      assertEquals(1, report.number("peer-certificates"));
    }
  }

  @ParameterizedTest
  @CsvSource({"0x0304, false", "0x0304, true", "0x0303, false", "0x0303, true"})
  void aServerEchoesToAnAuthenticatedClient(int version, boolean offLoop) throws Exception {
    SslContext tls =
        context(
            SslContextBuilder.forServer(site.server.jcaKey(), site.server.chain())
                .clientAuth(ClientAuth.REQUIRE));
    List<ConnectionInfo> served = new CopyOnWriteArrayList<>();
    Channel listener =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel fresh) {
                    fresh
                        .pipeline()
                        .addLast(
                            tls.newHandler(fresh.alloc(), executor(offLoop)),
                            new FixedLengthFrameDecoder(SIZE),
                            new Echo(served));
                  }
                })
            .bind(Loopback.HOST, 0)
            .sync()
            .channel();
    int port = ((InetSocketAddress) listener.localAddress()).getPort();
    try (Program go =
        site.goClient(
            port, "--size", SIZE, "--connections", 2, "--alpn", "echo", "--version", version)) {
      assertEquals("echo", Report.next(go).text("alpn"));
      Report second = Report.next(go);
      assertEquals(SIZE, second.number("echoed"));
      // Under TLS 1.2 Go resumes by tickets alone.
      assertTrue(second.is("resumed"));
      assertEquals(site.client.chain(), served.get(1).peerCredential().orElseThrow().chain());
    }
  }

  private static final class Collector extends SimpleChannelInboundHandler<ByteBuf> {
    private final CompletableFuture<byte[]> result;

    Collector(CompletableFuture<byte[]> result) {
      this.result = result;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
      result.complete(ByteBufUtil.getBytes(frame));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
      result.completeExceptionally(failure);
    }
  }

  private static final class Echo extends ChannelInboundHandlerAdapter {
    private final List<ConnectionInfo> served;

    Echo(List<ConnectionInfo> served) {
      this.served = served;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object frame) {
      SSLSession session = context.pipeline().get(SslHandler.class).engine().getSession();
      served.add(Jsse.info(session).orElseThrow());
      context.writeAndFlush(frame).addListener(ChannelFutureListener.CLOSE);
    }
  }
}
