/** Lists a cluster's nodes, from a NameNode or from a saved report. */
package io.hdfsentropy.cli.nodes;
