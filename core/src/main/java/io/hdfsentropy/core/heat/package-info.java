/** How much each file is read, and what that means for each node's request load. */
package io.hdfsentropy.core.heat;
