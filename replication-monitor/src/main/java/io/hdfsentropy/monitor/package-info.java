/** The two classes that a NameNode loads by name. They start the parts in the subpackages. */
package io.hdfsentropy.monitor;
