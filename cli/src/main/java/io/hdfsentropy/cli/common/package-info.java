/** What all commands share, with or without Hadoop on the host. */
package io.hdfsentropy.cli.common;
