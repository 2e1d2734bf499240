/** What a DataNode's disk monitor and a NameNode's monitor say to each other. */
package io.hdfsentropy.support.reports;
