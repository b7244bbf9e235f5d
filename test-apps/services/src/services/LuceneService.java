package services;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.codec.string.StringDecoder;
import io.netty.handler.codec.string.StringEncoder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.MMapDirectory;

/**
 * A mapped Lucene index behind a Netty server, which answers a word with the best documents. A
 * round is 300 searches.
 */
public final class LuceneService {
  private static final String FIELD = "text";
  private static final int WORDS = 5000;

  public static void main(String[] arguments) throws Exception {
    IndexSearcher searcher = new IndexSearcher(index());
    Channel server =
        new ServerBootstrap()
            .group(new MultiThreadIoEventLoopGroup(4, NioIoHandler.newFactory()))
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel
                        .pipeline()
                        .addLast(
                            new LineBasedFrameDecoder(100),
                            new StringDecoder(),
                            new StringEncoder(),
                            new Search(searcher));
                  }
                })
            .bind("127.0.0.1", 0)
            .sync()
            .channel();
    Load.serve(() -> round((InetSocketAddress) server.localAddress()));
  }

  private static DirectoryReader index() throws IOException {
    MMapDirectory directory = new MMapDirectory(Path.of("index"));
    Random random = new Random(1);
    try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
      for (int i = 0; i < 30_000; i++) {
        String text =
            random.ints(100, 0, WORDS).mapToObj(n -> "w" + n).collect(Collectors.joining(" "));
        writer.addDocument(List.of(new TextField(FIELD, text, Field.Store.YES)));
      }
    }
    return DirectoryReader.open(directory);
  }

  private static void round(InetSocketAddress server) throws IOException {
    Random random = new Random();
    try (Socket socket = new Socket(server.getAddress(), server.getPort())) {
      BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream()));
      for (int i = 0; i < 300; i++) {
        String word = "w" + random.nextInt(WORDS);
        socket.getOutputStream().write((word + "\n").getBytes());
        if (!in.readLine().contains(word)) {
          throw new IllegalStateException("no document has " + word);
        }
      }
    }
  }

  private static final class Search extends SimpleChannelInboundHandler<String> {
    private final IndexSearcher searcher;

    Search(IndexSearcher searcher) {
      this.searcher = searcher;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, String word) throws IOException {
      StringBuilder answer = new StringBuilder();
      for (ScoreDoc hit : searcher.search(new TermQuery(new Term(FIELD, word)), 10).scoreDocs) {
        answer.append(searcher.storedFields().document(hit.doc).get(FIELD)).append('|');
      }
      context.writeAndFlush(answer + "\n");
    }
  }
}
