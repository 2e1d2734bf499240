package io.hdfsentropy.cli;

import static com.google.common.base.Preconditions.checkArgument;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterators;
import io.hdfsentropy.cli.common.HadoopEnvironment;
import io.hdfsentropy.core.text.UserText;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.GenericOptionsParser;
import org.apache.hadoop.util.Tool;

/** {@code hdfs entropy COMMAND}. It exits with 0, 1 on failure, or 2 for bad arguments. */
public final class EntropyCli extends Configured implements Tool {
  private static final ImmutableSet<String> GENERIC_OPTIONS =
      ImmutableSet.of("-D", "-fs", "--fs", "-conf", "--conf");

  /** Avoids ToolRunner, which answers a mistake in Hadoop's options with a stack trace. */
  public static void main(String[] args) {
    EntropyCli cli = new EntropyCli();
    cli.setConf(new HdfsConfiguration());
    System.exit(cli.run(args));
  }

  @Override
  public int run(String[] args) {
    Configuration conf = new HdfsConfiguration(getConf() == null ? new Configuration() : getConf());
    List<String> own = new ArrayList<>();
    try {
      applyGenericOptions(args, conf, own);
    } catch (IOException | RuntimeException e) {
      System.err.println("hdfs entropy: " + UserText.causeOf(e));
      return EntropyCommand.MISUSE;
    }
    return EntropyCommand.run(new HadoopEnvironment(conf), own.toArray(new String[0]));
  }

  /** Takes Hadoop's options after the command too, where Hadoop's parser would have stopped. */
  private static void applyGenericOptions(String[] args, Configuration conf, List<String> own)
      throws IOException {
    List<String> generic = new ArrayList<>();
    for (Iterator<String> rest = Iterators.forArray(args); rest.hasNext(); ) {
      String arg = rest.next();
      if (GENERIC_OPTIONS.contains(arg)) {
        checkArgument(rest.hasNext(), "%s needs a value", arg);
        String value = rest.next();
        checkArgument(
            !arg.endsWith("conf") || new File(value).isFile(), "%s is not a file", quote(value));
        Collections.addAll(generic, arg.replace("--", "-"), value);
      } else {
        (arg.startsWith("-D") ? generic : own).add(arg);
      }
    }
    new GenericOptionsParser(conf, generic.toArray(new String[0]));
    UserGroupInformation.setConfiguration(conf);
  }
}
