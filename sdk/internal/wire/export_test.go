package wire

var SpareFolders = &spareFolders
